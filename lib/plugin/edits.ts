import type { Node } from 'oxc-parser';
import type { Location } from '../core/types/model.js';
import { HELPER_PREFIX, type Helper, renderTypes, SETTER_PREFIX } from './helpers.js';

const STATEMENT_LIST = /^(Program|BlockStatement|StaticBlock|SwitchCase|TSModuleBlock)$/;

/**
 * Returns the `;` to put before an inserted `(` that starts a statement. Without it, the
 * parenthesis would continue a previous statement that has no semicolon.
 */
export function separatorBefore({ start }: Node, enclosing: Node[]): string {
  const depth = enclosing.findIndex(({ type }) => type === 'ExpressionStatement');
  const isFirst = enclosing[depth]?.start === start;
  return isFirst && STATEMENT_LIST.test(enclosing[depth + 1]?.type ?? '') ? ';' : '';
}

/** The changes to one file. They add no line breaks inside the source, so no line moves. */
export class Edits {
  readonly insertions: [position: number, text: string][] = [];
  readonly removals: [start: number, end: number][] = [];
  /** The top-level names that get a setter among the helpers. */
  readonly setters = new Set<string>();
  readonly helpers = new Set<Helper>();
  #lineEnds: number[] | undefined;

  constructor(
    readonly source: string,
    readonly file: string,
  ) {}

  get isTypeScript(): boolean {
    return /\.[cm]?tsx?$/.test(this.file);
  }

  insert(position: number, text: string): void {
    this.insertions.push([position, text]);
  }

  remove(position: number, length: number): void {
    this.removals.push([position, position + length]);
  }

  /** Inserts text right after a node, before any text for the enclosing or following nodes. */
  append({ end }: { end: number }, text: string): void {
    this.insertions.unshift([end, text]);
  }

  /** Inserts text on both sides of a node. Text from a later call ends up nearer to the node. */
  surround(node: Node, before: string, after: string): void {
    this.insert(node.start, before);
    this.append(node, after);
  }

  /** Marks a helper as needed, and returns its name in the generated code. */
  helper(helper: Helper): string {
    this.helpers.add(helper);
    return HELPER_PREFIX + helper;
  }

  /** The code of a function that assigns to `name`, a class or function declared in `block`. */
  setterOf(name: string, block: Node | undefined): string {
    if (block?.type !== 'Program') {
      const code = `(${HELPER_PREFIX}«: any») => ((${name}«as any») = ${HELPER_PREFIX})`;
      return renderTypes(code, this.isTypeScript);
    }
    this.setters.add(name);
    return SETTER_PREFIX + name;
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

  locationAt(position: number): Location {
    return { file: this.file, line: this.lineAt(position) };
  }
}
