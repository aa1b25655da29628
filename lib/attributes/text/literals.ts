// Reads an attribute's text as a list of literals. Nothing in it is ever evaluated.
import type { Origin } from '../../core/location.js';
import { MAX_NESTING, type RangeBudget } from './limits.js';
import { tooDeep, tooManyValues } from './messages.js';
import { type Bound, looksLikeNumber, range } from './ranges.js';
import { Scanner } from './scanner.js';
import { readDoubleQuoted, readSingleQuoted } from './strings.js';

const PREFIXED_NUMBER = /0(?:x_*[\da-f][\da-f_]*|b_*[01][01_]*|o?_*[0-7][0-7_]*)/iy;
const DECIMAL_NUMBER = /(?:(?:[1-9][\d_]*|0)(?:\.(?!\.)[\d_]*)?|\.\d[\d_]*)(?:e[+-]?\d[\d_]*)?/iy;
const WORD = /(?:::)?[\p{XID_Start}_]\p{XID_Continue}*(?:::\p{XID_Continue}+)*(?:::)?/uy;
const SIGN = /-(?!-)|\+(?!\+)/y;
const SEPARATOR = /,|=>/y;
const RANGE = /\.\.\.?/y;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '<': '>' };
const CONSTANTS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['undef', undefined],
]);

/** Unwinds the reader when the text turns out to be something other than a list of literals. */
const NOT_LITERAL = Symbol('not literal');

function required<Value>(value: Value | undefined): Value {
  if (value === undefined) throw NOT_LITERAL;
  return value;
}

function asBound(value: unknown): Bound {
  if (typeof value === 'string' || typeof value === 'number') return value;
  throw NOT_LITERAL;
}

/** Perl's minus also works on words: `-foo` is the string `-foo`. */
function negate(value: unknown): Bound {
  const bound = asBound(value);
  if (typeof bound === 'number' || looksLikeNumber(bound)) return -bound;
  if (bound.startsWith('-')) return `+${bound.slice(1)}`;
  if (bound.startsWith('+')) return `-${bound.slice(1)}`;
  return required(/^[\p{XID_Start}_]/u.test(bound) ? `-${bound}` : undefined);
}

function toObject(flat: unknown[]): object {
  const entries: [string, unknown][] = [];
  for (let position = 0; position < flat.length; position += 2) {
    const key = flat[position];
    if (typeof key === 'object' && key !== null) throw NOT_LITERAL;
    entries.push([key === undefined ? '' : String(key), flat[position + 1]]);
  }
  // This defines the keys rather than assigning them, so `__proto__` is an ordinary one.
  return Object.fromEntries(entries);
}

class LiteralReader extends Scanner {
  #depth = 0;

  constructor(
    text: string,
    private readonly use: Origin,
    private readonly budget: RangeBudget,
  ) {
    super(text);
  }

  /** Reads items up to `closer`, or to the end of the text. Lists within a list are flattened. */
  readList(values: unknown[], closer?: string): unknown[] {
    const isClosed = (): boolean => (closer ? this.skip(closer) : this.isAtEnd);
    this.skipSpace();
    while (!isClosed()) {
      const isQuoted = this.sees('"');
      this.#readItem(values);
      this.skipSpace();
      const isJsonKey = closer === '}' && isQuoted && values.length % 2 === 1;
      if (isJsonKey && this.skip(':')) this.skipSpace();
      else if (isClosed()) break;
      else this.#skipSeparators();
    }
    return values;
  }

  #skipSeparators(): void {
    required(this.take(SEPARATOR));
    do this.skipSpace();
    while (this.take(SEPARATOR));
  }

  #readNested(values: unknown[], closer: string): unknown[] {
    if (++this.#depth > MAX_NESTING) throw tooDeep(this.use);
    this.readList(values, closer);
    this.#depth--;
    return values;
  }

  #readItem(values: unknown[]): void {
    if (this.skip('(')) {
      this.#readNested(values, ')');
      return;
    }
    for (const value of this.#readWordList() ?? this.#readValueOrRange()) values.push(value);
  }

  #readValueOrRange(): unknown[] {
    const first = this.#readSigned();
    this.skipSpace();
    if (!this.take(RANGE)) return [first];
    this.skipSpace();
    const spend = (count: number): void => {
      this.budget.left -= count;
      if (this.budget.left < 0) throw tooManyValues(this.use);
    };
    return required(range(asBound(first), asBound(this.#readSigned()), spend));
  }

  #readWordList(): string[] | undefined {
    const start = this.position;
    if (this.take(WORD) === 'qw' && !this.#isKey()) {
      return this.#readQuoted(false)
        .split(/[ \t\n\r\f\v]+/)
        .filter(Boolean);
    }
    this.position = start;
    return undefined;
  }

  #readSigned(): unknown {
    let minuses = 0;
    for (let sign = this.take(SIGN); sign; sign = this.take(SIGN)) {
      if (sign === '-') minuses++;
      this.skipSpace();
    }
    const value = this.#readTerm();
    if (!minuses) return value;
    // Two minus signs do not simply cancel out: they turn '1' into 1, and `foo` into '+foo'.
    return minuses % 2 ? negate(value) : negate(negate(value));
  }

  #readTerm(): unknown {
    if (this.skip('[')) return this.#readNested([], ']');
    if (this.skip('{')) return toObject(this.#readNested([], '}'));
    if (this.sees('"') || this.sees("'")) return this.#readQuoted(this.sees('"'));
    const prefixed = this.take(PREFIXED_NUMBER)?.replaceAll('_', '');
    if (prefixed) return Number(prefixed.replace(/^0(?=\d)/, '0o'));
    const decimal = this.take(DECIMAL_NUMBER);
    return decimal ? Number(decimal.replaceAll('_', '')) : this.#readWord();
  }

  #readWord(): unknown {
    const word = required(this.take(WORD));
    if (this.#isKey()) return word;
    if (word === 'q' || word === 'qq') return this.#readQuoted(word === 'qq');
    return CONSTANTS.has(word) ? CONSTANTS.get(word) : word.replace(/::$/, '');
  }

  /** A word before `=>` is a string, whatever it would mean elsewhere. */
  #isKey(): boolean {
    const start = this.position;
    this.skipSpace();
    const isKey = this.sees('=>');
    this.position = start;
    return isKey;
  }

  #readQuoted(hasEscapes: boolean): string {
    // Right after `q`, a hash sign is the delimiter; after a space it starts a comment.
    if (!this.sees('#') && this.skipSpace() && this.sees('#')) throw NOT_LITERAL;
    const open = required(this.text[this.position++]);
    const close = CLOSERS[open] ?? open;
    const content = required(this.takeDelimited(open, close));
    return hasEscapes
      ? required(readDoubleQuoted(content))
      : readSingleQuoted(content, open + close);
  }
}

/** Reads the text as a list of literals. Any other text is returned whole, as the only element. */
export function readLiterals(use: Origin, text: string, budget: RangeBudget): unknown[] {
  try {
    return new LiteralReader(text, use, budget).readList([]);
  } catch (error) {
    if (error === NOT_LITERAL) return [text];
    throw error;
  }
}
