/**
 * Items in insertion order. Callers must not add an item twice. The items stay in an array, which
 * is much cheaper to fill than a Set, until the first `delete`.
 */
export class OrderedSet<Item> {
  #items: Item[] | Set<Item> = [];

  get size(): number {
    return Array.isArray(this.#items) ? this.#items.length : this.#items.size;
  }

  /** Returns the new size. */
  add(item: Item): number {
    return Array.isArray(this.#items) ? this.#items.push(item) : this.#items.add(item).size;
  }

  delete(item: Item): boolean {
    if (Array.isArray(this.#items)) this.#items = new Set(this.#items);
    return this.#items.delete(item);
  }

  toArray(): Item[] {
    return [...this.#items];
  }

  takeAll(): Item[] {
    const items = this.#items;
    this.#items = [];
    return Array.isArray(items) ? items : [...items];
  }
}
