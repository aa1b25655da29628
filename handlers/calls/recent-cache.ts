/** One step of a key. A key is a list, whose items compare as the keys of a Map do. */
interface Node<Value> {
  parent?: Node<Value>;
  item?: unknown;
  children?: Map<unknown, Node<Value>>;
  value?: Value;
}

/** A cache by lists of values, which drops the entry that was used longest ago. */
export class RecentCache<Value extends object> {
  readonly #root: Node<Value> = {};
  /** The nodes that have a value, the least recently used first. */
  readonly #filled = new Set<Node<Value>>();

  constructor(private readonly max: number) {}

  get(key: readonly unknown[]): Value | undefined {
    const node = this.#find(key);
    if (node?.value) this.#touch(node);
    return node?.value;
  }

  set(key: readonly unknown[], value: Value): void {
    let node = this.#root;
    for (const item of key) {
      node.children ??= new Map();
      const child = node.children.get(item) ?? { parent: node, item };
      node.children.set(item, child);
      node = child;
    }
    node.value = value;
    this.#touch(node);
    if (this.#filled.size <= this.max) return;
    const [oldest] = this.#filled;
    if (oldest) this.#empty(oldest);
  }

  /** Drops the entry, unless it has been replaced in the meantime. */
  delete(key: readonly unknown[], value: Value): void {
    const node = this.#find(key);
    if (node?.value === value) this.#empty(node);
  }

  #find(key: readonly unknown[]): Node<Value> | undefined {
    let node: Node<Value> | undefined = this.#root;
    for (const item of key) node = node?.children?.get(item);
    return node;
  }

  #touch(node: Node<Value>): void {
    this.#filled.delete(node);
    this.#filled.add(node);
  }

  #empty(node: Node<Value>): void {
    this.#filled.delete(node);
    node.value = undefined;
    // A branch that leads nowhere would keep its arguments alive.
    for (let leaf = node; leaf.parent && !leaf.value && !leaf.children?.size; leaf = leaf.parent) {
      leaf.parent.children?.delete(leaf.item);
    }
  }
}
