/**
 * Items in insertion order. Callers must not add an item twice. The items stay in an array, which
 * is much cheaper to fill than a Set, until the first `delete`.
 */
export class OrderedSet<Item> {
  size = 0;
  #items: Item[] | Set<Item> = [];

  /** Returns the new size. */
  add(item: Item): number {
    this.size = Array.isArray(this.#items) ? this.#items.push(item) : this.#items.add(item).size;
    return this.size;
  }

  delete(item: Item): void {
    if (Array.isArray(this.#items)) this.#items = new Set(this.#items);
    if (this.#items.delete(item)) this.size--;
  }

  toArray(): Item[] {
    return [...this.#items];
  }

  takeAll(): Item[] {
    const items = this.toArray();
    this.#items = [];
    this.size = 0;
    return items;
  }
}
