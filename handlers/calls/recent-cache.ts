/** One step of a key. A key is a list, whose items compare as the keys of a Map do. */
interface Entry {
  result: unknown;
  /** When it was last used, by the cache's own clock. 0 while it has no result. */
  usedAt: number;
  expiresAt: number;
  readonly parent: Entry | undefined;
  readonly item: unknown;
  children: Map<unknown, Entry> | undefined;
}

function emptyEntry(parent?: Entry, item?: unknown): Entry {
  return { result: undefined, usedAt: 0, expiresAt: 0, parent, item, children: undefined };
}

/** A cache by lists of values, which drops the entry that was used longest ago. */
export class RecentCache {
  readonly #root = emptyEntry();
  #size = 0;
  #clock = 0;
  /** The entries as they stood at `#sortedAt`, the oldest last. So a hit has only to note the time. */
  #byAge: Entry[] = [];
  #sortedAt = 0;
  /** Those that have been filled or used since. Both lists may have entries that are empty by now. */
  #unsorted: Entry[] = [];

  constructor(private readonly max: number) {}

  get(key: readonly unknown[]): Entry | undefined {
    let entry: Entry | undefined = this.#root;
    for (let position = 0; entry && position < key.length; position++) {
      entry = entry.children?.get(key[position]);
    }
    if (!entry?.usedAt) return undefined;
    entry.usedAt = ++this.#clock;
    return entry;
  }

  set(key: readonly unknown[], result: unknown): Entry {
    let entry = this.#root;
    for (const item of key) {
      entry.children ??= new Map();
      const child = entry.children.get(item) ?? emptyEntry(entry, item);
      entry.children.set(item, child);
      entry = child;
    }
    if (!entry.usedAt) {
      this.#size++;
      this.#unsorted.push(entry);
    }
    entry.result = result;
    entry.usedAt = ++this.#clock;
    if (this.#size > this.max) this.delete(this.#oldest());
    if (this.#unsorted.length > 2 * this.#size + 16) {
      this.#unsorted = [...new Set(this.#unsorted)].filter(({ usedAt }) => usedAt);
    }
    return entry;
  }

  delete(entry: Entry): void {
    if (!entry.usedAt) return;
    this.#size--;
    entry.result = undefined;
    entry.usedAt = 0;
    // A branch that leads nowhere would keep its arguments alive.
    let leaf = entry;
    while (leaf.parent && !leaf.usedAt && !leaf.children?.size) {
      leaf.parent.children?.delete(leaf.item);
      leaf = leaf.parent;
    }
  }

  #oldest(): Entry {
    while (true) {
      const entry = this.#byAge.pop();
      if (!entry) {
        this.#byAge = this.#unsorted.sort((a, b) => b.usedAt - a.usedAt);
        this.#unsorted = [];
        this.#sortedAt = this.#clock;
      } else if (entry.usedAt > this.#sortedAt) this.#unsorted.push(entry);
      else if (entry.usedAt) return entry;
    }
  }
}
