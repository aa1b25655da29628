const CHUNK_SIZE = 1024;

/** A stack in chunks. An entry costs more in one large array, which is copied each time it grows. */
export class Stack {
  size = 0;
  #top: unknown[] = [];
  #fullChunks: unknown[][] | undefined;

  push(entry: unknown): void {
    if (this.#top.length === CHUNK_SIZE) {
      this.#fullChunks ??= [];
      this.#fullChunks.push(this.#top);
      this.#top = [];
    }
    this.#top.push(entry);
    this.size++;
  }

  pop(): unknown {
    if (!this.#top.length) this.#top = this.#fullChunks?.pop() ?? [];
    this.size--;
    return this.#top.pop();
  }
}
