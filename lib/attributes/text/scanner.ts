const SPACE = /[ \t\n\r\f\v]*/y;

/** A cursor in a text. Patterns must be sticky, so that each match costs only what it consumes. */
export class Scanner {
  position = 0;

  constructor(readonly text: string) {}

  get isAtEnd(): boolean {
    return this.position >= this.text.length;
  }

  /** Consumes and returns what the pattern matches here, if it does. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text)?.[0];
    this.position += match?.length ?? 0;
    return match;
  }

  sees(literal: string): boolean {
    return this.text.startsWith(literal, this.position);
  }

  skip(literal: string): boolean {
    const isThere = this.sees(literal);
    if (isThere) this.position += literal.length;
    return isThere;
  }

  /** Skips white space, and comments that end in a line break. Returns whether it skipped any. */
  skipSpace(): boolean {
    const start = this.position;
    this.take(SPACE);
    while (this.sees('#')) {
      const lineEnd = this.text.indexOf('\n', this.position);
      if (lineEnd < 0) break;
      this.position = lineEnd;
      this.take(SPACE);
    }
    return this.position > start;
  }

  /**
   * Starting just after an opening delimiter, consumes through the closing one and returns the text
   * in between, or `undefined` if it is never closed. A backslash escapes the next character, and
   * brackets nest.
   */
  takeDelimited(open: string, close: string, onNest?: (depth: number) => void): string | undefined {
    let depth = 0;
    for (let end = this.position; end < this.text.length; end++) {
      const character = this.text[end];
      if (character === close && depth-- === 0) {
        const content = this.text.slice(this.position, end);
        this.position = end + 1;
        return content;
      }
      if (character === '\\') end++;
      else if (character === open) {
        depth++;
        onNest?.(depth);
      }
    }
    return undefined;
  }
}
