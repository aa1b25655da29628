import { callerOf, locate } from './location.js';
import type { AnyFunction, Location } from './types/model.js';

const BRAND = Symbol.for('attribute-handlers.error');

/** The third argument of `new AttributeError`. */
export interface AttributeErrorOptions {
  /** Where the error points: an event, a declaration, or a running function, meaning its caller. */
  at?: Location | AnyFunction;
  cause?: unknown;
  errors?: readonly AttributeError[];
}

/**
 * Every error that the library throws. Its message starts with `file:line`.
 *
 * @example
 * const error = new AttributeError('NO_ROLE', 'Name a role.', { at: { file: 'a.ts', line: 3 } });
 * console.log(error.code, error.message); // NO_ROLE a.ts:3: Name a role.
 */
export class AttributeError extends Error {
  override name = 'AttributeError';
  /** A stable string, such as `'BAD_ARGUMENTS'`. */
  readonly code: string;
  readonly file: string | undefined;
  readonly line: number | undefined;
  /** The individual errors, when this error reports a whole phase. Otherwise empty. */
  readonly errors: readonly AttributeError[];
  /** What `Validate` or a `data` schema found wrong, with no part of the input. */
  declare readonly issues?: readonly { message: string; path: PropertyKey[] }[];

  constructor(code: string, reason: string, options: AttributeErrorOptions = {}) {
    const { at, errors = [] } = options;
    const { file, line } = (typeof at === 'function' ? locate(callerOf(at)) : at) ?? {};
    // A report gets no prefix, since each of its lines has its own location.
    super(file && !errors.length ? `${file}:${line}: ${reason}` : reason, options);
    this.code = code;
    this.file = file;
    this.line = line;
    this.errors = errors;
  }

  // Not a member, whose type would differ between two installed copies.
  static {
    // biome-ignore lint/complexity/noThisInStatic: as below
    Reflect.defineProperty(this.prototype, BRAND, {});
  }

  /** Also recognises the errors of a second loaded copy of the library. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // Naming the class in its own body would make bundlers rename it, and Node print that name.
    // biome-ignore-start lint/complexity/noThisInStatic: a subclass keeps the ordinary test
    return Object.getPrototypeOf(this) === Error
      ? BRAND in Object(value)
      : super[Symbol.hasInstance](value);
    // biome-ignore-end lint/complexity/noThisInStatic: as above
  }
}

export function warn(message: string): void {
  console.error(`attribute-handlers: ${message}`);
}
