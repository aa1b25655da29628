import { type AnyFunction, isOpaque, unwrap } from 'attribute-handlers';
import { isNonFunctionObject } from '../lib/core/utils/guards.js';
import { isMap, isSet } from './changes/built-ins.js';
import { copyContents } from './changes/contents.js';
import { sharedParts } from './changes/shared-parts.js';

/** `Blob`, `URL`, `Headers` and the like, by shape: a program may have no types of those names. */
type WebObject =
  | { arrayBuffer(): unknown }
  | { href: string; searchParams: object; toJSON(): string }
  | { append(name: string, value: string): void; has(name: string): boolean };
type KeepsItsType =
  Date | RegExp | Error | Promise<unknown> | ArrayBufferView | WeakRef<object> | WebObject;
type DataKeys<Value> = {
  [Key in keyof Value]-?: Value[Key] extends AnyFunction ? never : Key;
}[keyof Value];

/** Only a tuple is mapped: tsc does that at once, which never ends for a recursive type such as JSON. */
type ListSnapshot<List extends readonly unknown[]> = List[number][] extends List
  ? Snapshot<List[number]>[]
  : { -readonly [Index in keyof List]: Snapshot<List[Index]> };

/** What `snapshot` gives: the value's type without its methods. */
export type Snapshot<Value> = Value extends KeepsItsType | AnyFunction | string | number
  ? Value
  : Value extends ReadonlyMap<infer Key, infer Item>
    ? Map<Snapshot<Key>, Snapshot<Item>>
    : Value extends ReadonlySet<infer Item>
      ? Set<Snapshot<Item>>
      : Value extends readonly unknown[]
        ? ListSnapshot<Value>
        : Value extends object
          ? { -readonly [Key in keyof Value as Key & DataKeys<Value>]: Snapshot<Value[Key]> }
          : Value;

/** The tags of the built-ins that wraps guard, and whose state cannot be read as properties. */
const UNCOPIED_TAG =
  /^\[object (Error|DOMException|RegExp|Promise|Weak(Map|Set|Ref)|URL|Headers|FormData|.*Generator|.*Iterator.*)]$/;

function isUncopied(real: object): boolean {
  return isOpaque(real) || UNCOPIED_TAG.test(Object.prototype.toString.call(real));
}

/** The keys of the get/set pairs that an instance inherits. An `accessor` is such a pair. */
function pairKeysOf(real: object): string[] {
  const nearest = new Map<string, PropertyDescriptor>();
  // `Object.prototype`, which has no prototype itself, has the pair `__proto__`.
  for (let holder = real; Object.getPrototypeOf(holder); holder = Object.getPrototypeOf(holder)) {
    for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (!nearest.has(key)) nearest.set(key, descriptor);
    }
  }
  return [...nearest].filter(([, { get, set }]) => get && set).map(([key]) => key);
}

function isPlainObject(real: object): boolean {
  const prototype = Object.getPrototypeOf(real);
  return Array.isArray(real) || !prototype || !Object.getPrototypeOf(prototype);
}

function isData(value: unknown): boolean {
  return typeof value !== 'function';
}

/** One call of `snapshot`. It works through a list, because the data may be deeper than the stack. */
class Copier {
  readonly #copies = new Map<object, object>();
  readonly #unfilled: (() => void)[] = [];
  /** Tells a live value from plain data, such as defaults that use one constant twice. */
  #hasMetProxy = false;

  copyAll(value: unknown): unknown {
    const copy = this.#copyOf(value);
    for (const fill of this.#unfilled) fill();
    return copy;
  }

  #copyOf(value: unknown): unknown {
    if (!isNonFunctionObject(value)) return value;
    const real = unwrap(value);
    const known = this.#copies.get(real);
    this.#hasMetProxy ||= real !== value;
    const staysShared = known !== real && (this.#hasMetProxy || sharedParts.has(real));
    if (known && staysShared) sharedParts.add(known);
    const copy = known ?? this.#begin(value, real);
    this.#copies.set(real, copy);
    return copy;
  }

  /** Returns the copy, which for a container is still empty. */
  #begin(value: object, real: object): object {
    if (isUncopied(real)) return real;
    if (isMap(real)) return this.#fillLater(new Map(), (copy) => this.#fillMap(copy, real));
    if (isSet(real)) return this.#fillLater(new Set(), (copy) => this.#fillSet(copy, real));
    const contents = copyContents(real);
    if (contents) return contents;
    const empty = Array.isArray(real) ? new Array(real.length) : {};
    return this.#fillLater(empty, (copy) => this.#fillProperties(copy, value, real));
  }

  #fillLater<Copy>(copy: Copy, fill: (copy: Copy) => void): Copy {
    this.#unfilled.push(() => fill(copy));
    return copy;
  }

  #fillMap(copy: Map<unknown, unknown>, real: Map<unknown, unknown>): void {
    for (const [key, item] of real) {
      if (isData(key) && isData(item)) copy.set(this.#copyOf(key), this.#copyOf(item));
    }
  }

  #fillSet(copy: Set<unknown>, real: Set<unknown>): void {
    for (const item of real) if (isData(item)) copy.add(this.#copyOf(item));
  }

  #fillProperties(copy: object, value: object, real: object): void {
    const pairKeys = isPlainObject(real) ? [] : pairKeysOf(real);
    for (const key of [...Object.keys(real), ...pairKeys]) {
      // A getter may need private members that only the proxy has.
      const item = Reflect.get(pairKeys.includes(key) ? value : real, key);
      if (!isData(item)) continue;
      // Not by assignment, which for the key `__proto__` would change the prototype.
      const property = { writable: true, enumerable: true, configurable: true };
      Object.defineProperty(copy, key, { ...property, value: this.#copyOf(item) });
    }
  }
}

/**
 * A deep copy without proxies or functions, which `structuredClone` and `postMessage` take. An
 * instance becomes a plain object, with the values of its accessors.
 *
 * @example
 * const state = Watch(() => {})({ rows: [{ id: 1 }, { id: 2 }] });
 * state.rows = state.rows.filter(({ id }) => id > 1);
 * console.log(structuredClone(snapshot(state.rows))); // [ { id: 2 } ]
 */
export function snapshot<Value>(value: Value): Snapshot<Value> {
  return new Copier().copyAll(value) as Snapshot<Value>;
}
