/** A node of the key trie. A key is a list, whose items compare as the keys of a Map do. */
interface Entry {
  result: unknown;
  /** The cache's `#clock` at the last use of this entry. 0 while the entry has no result. */
  usedAt: number;
  expiresAt: number;
  readonly parent: Entry | undefined;
  readonly item: unknown;
  children: Map<unknown, Entry> | undefined;
}

function emptyEntry(parent?: Entry, item?: unknown): Entry {
  return { result: undefined, usedAt: 0, expiresAt: 0, parent, item, children: undefined };
}

/** A least-recently-used (LRU) cache whose keys are lists of values. */
export class RecentCache {
  readonly #max: number;
  readonly #root = emptyEntry();
  #size = 0;
  #clock = 0;
  /**
   * The entries as sorted at `#sortedAt`, the oldest last. Sorting is lazy, so a hit only sets
   * `usedAt`.
   */
  #byAge: Entry[] = [];
  #sortedAt = 0;
  /** Entries filled or used since `#sortedAt`. This list and `#byAge` may contain deleted entries. */
  #unsorted: Entry[] = [];

  constructor(max: number) {
    this.#max = max;
  }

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
    if (this.#size > this.#max) this.delete(this.#oldest());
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
    // Prunes empty branches, which would keep the arguments in their keys alive.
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
