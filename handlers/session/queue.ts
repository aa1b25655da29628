/** A FIFO queue, linked through the items' own `next`, so that it keeps no memory for removed items. */
export class Queue<Item extends { next: Item | undefined }> {
  #first: Item | undefined;
  #last: Item | undefined;

  get isEmpty(): boolean {
    return !this.#first;
  }

  push(item: Item): void {
    if (this.#last) this.#last.next = item;
    else this.#first = item;
    this.#last = item;
  }

  shift(): Item | undefined {
    const item = this.#first;
    if (!item) return undefined;
    this.#first = item.next;
    if (!item.next) this.#last = undefined;
    item.next = undefined;
    return item;
  }
}
