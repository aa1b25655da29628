import type { Location } from '../types/model.js';
import type { Helper } from './helpers.js';
import { HELPER_PREFIX } from './helpers.js';

/** The insertions for one file. None has a line break, so every line stays where it is. */
export class Edits {
  readonly insertions: [position: number, text: string][] = [];
  readonly helpers = new Set<Helper>();
  #lineEnds: number[] | undefined;

  constructor(
    readonly source: string,
    readonly file: string,
  ) {}

  get isTyped(): boolean {
    return /\.[cm]?tsx?$/.test(this.file);
  }

  insert(position: number, text: string): void {
    this.insertions.push([position, text]);
  }

  /** Puts text on both sides of a node. What is surrounded later ends up inside. */
  surround({ start, end }: { start: number; end: number }, before: string, after: string): void {
    this.insertions.push([start, before]);
    this.insertions.unshift([end, after]);
  }

  /** The name to call a helper by. */
  helper(helper: Helper): string {
    this.helpers.add(helper);
    return HELPER_PREFIX + helper;
  }

  textOf({ start, end }: { start: number; end: number }): string {
    return this.source.slice(start, end);
  }

  lineAt(position: number): number {
    this.#lineEnds ??= Array.from(
      this.source.matchAll(/\r\n?|[\n\u2028\u2029]/g),
      (match) => match.index,
    );
    let [low, high] = [0, this.#lineEnds.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#lineEnds[middle] as number) < position) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  }

  placeOf(position: number): Location {
    return { file: this.file, line: this.lineAt(position) };
  }
}
