// Finds how a class's own code refers to the class. Replacing the class depends on that, and only
// the source text shows it.
//
// Compilers disagree on what a decorated class's name means inside its body. Some redirect the name
// to the replacement, through another variable. Others leave it meaning the class as written, as
// JavaScript does. They also disagree on which of the two classes gets the static `#private`
// members.

import { sourceOf } from '../reflection.js';
import { unwrap } from '../registry/values.js';
import type { AnyFunction } from '../types/model.js';
import { strippedSourceOf } from './stripped-source.js';

export interface SelfReferences {
  /**
   * The class body refers to the class as written by name. The next four flags are about that name.
   */
  usesName: boolean;
  /** The body contains `new Db`, where `Db` is the class's name. */
  makesItself: boolean;
  /** The body contains something like `new.target === Db`. */
  comparesNewTarget: boolean;
  /** The body contains something like `this.constructor === Db`. */
  comparesConstructor: boolean;
  /** A method, and not just the constructor, compares something with the class. */
  comparesInMethod: boolean;
  /** The static `#private` members stay on the class as written. */
  keepsPrivates: boolean;
  /**
   * After a replacement, the code would look for a static `#private` member on the class that lacks
   * it.
   */
  missesPrivates: boolean;
}

/**
 * An object's own methods, getters and setters. Enumerable functions are skipped, as they are
 * fields' values.
 */
export function methodsOf(holder: object): AnyFunction[] {
  const descriptors = Reflect.ownKeys(holder).map(
    (key) => Object.getOwnPropertyDescriptor(holder, key) as PropertyDescriptor,
  );
  return descriptors
    .flatMap(({ value, get, set, enumerable }) => (enumerable ? [] : [value, get, set]))
    .filter((part) => typeof part === 'function' && part.prototype !== holder);
}

/** `__privateGet(` from esbuild, `__classPrivateFieldGet(` from tsc, and the like from swc and Babel. */
const PRIVATE_HELPER = '\\b(__private[A-Z]|_+class\\w*[pP]rivate)\\w*\\(';

/** Whether code uses a `#private` member of `receiver`, natively or through a compiler's helper. */
function usesPrivateOf(receiver: string, code: string): boolean {
  return new RegExp(`\\b${receiver}\\.#|${PRIVATE_HELPER}(\\w+ ?= ?)?${receiver}\\b`).test(code);
}

export function usesThisPrivate(method: AnyFunction): boolean {
  return usesPrivateOf('this', strippedSourceOf(method));
}

/**
 * `missesPrivates` for a class whose static private members stay on the class as written. Here and
 * below, `name` is the class's name, escaped for a RegExp.
 */
function missesKeptPrivates(
  owner: AnyFunction,
  body: string,
  name: string,
  usesName: boolean,
): boolean {
  // `Db_1.#made` or `__privateGet(Db2, _made)`, where that name means the replacement.
  const readsFromWrapper = !!name && !usesName && usesPrivateOf(`${name}_?\\d*`, body);
  // `this.#one ??= new this()` needs both classes as its `this`.
  const needsBoth = (method: AnyFunction): boolean =>
    usesThisPrivate(method) && /\bnew this\b(?!\.)/.test(strippedSourceOf(method));
  return readsFromWrapper || methodsOf(owner).some(needsBoth);
}

/**
 * `missesPrivates` for a class whose static private fields move to the replacement. esbuild leaves
 * the private methods on the class as written.
 */
function missesMovedPrivates(
  owner: AnyFunction,
  body: string,
  name: string,
  usesName: boolean,
): boolean {
  // `__privateGet(_Db, _made)`, where that name means the class as written.
  const readsFromWritten = usesName && usesPrivateOf(name, body.replaceAll('__privateMethod', ''));
  const callsPrivateMethod = (method: AnyFunction): boolean =>
    strippedSourceOf(method).includes('__privateMethod(this');
  // `_Db.next()`, where `next` says `this.#made`.
  const isCalledOnWritten = (method: AnyFunction): boolean =>
    usesName &&
    usesThisPrivate(method) &&
    new RegExp(`${name}\\.${escapeRegExp(method.name.replace(/^[gs]et /, ''))}`).test(body);
  return (
    readsFromWritten ||
    methodsOf(owner).some((each) => callsPrivateMethod(each) || isCalledOnWritten(each))
  );
}

function escapeRegExp(word: unknown): string {
  return String(word).replace(/\W/g, '\\$&');
}

function analyze(owner: AnyFunction, isUnderStandard: boolean): SelfReferences {
  const code = strippedSourceOf(owner);
  const [heading = '', bound = ''] = /^class ((?!extends\b)[^\s{]+)/.exec(code) ?? [];
  const body = code.slice(heading.length);
  const name = escapeRegExp(bound || owner.name);
  const matches = (pattern: string, text = body): boolean =>
    !!bound && new RegExp(pattern).test(text);
  /** The class itself, and not `Db.x`, `Db?.x` or `Db[key]`. */
  const itself = `${name}(?![\\w$.[]|\\?\\.)`;
  /** The class as a left operand. In `x instanceof Db === false`, it belongs to `instanceof`. */
  const onTheLeft = `[^\\w$.#](?<!\\b(instanceof|typeof|in)\\s+)${name}`;
  const comparedWith = (other: string): string =>
    `${other}\\s*[!=]==?\\s*${itself}|${onTheLeft}\\s*[!=]==?\\s*\\w*${other}`;
  const usesName = matches(`[^\\w$.#]${name}(?![\\w$])`);
  const comparesConstructor = matches(comparedWith('\\.constructor'));
  // A minifier gives a parameter the same short name as the class.
  const inMethod = comparedWith(bound.length > 2 ? '' : '\\.constructor');
  const methods = matches(inMethod) ? [owner, owner.prototype].flatMap(methodsOf) : [];
  // Standard decorators move the static private members to the replacement. The exception is
  // esbuild when no member has a decorator: `static #made` is then still in the source.
  const keepsPrivates = !isUnderStandard || /\bstatic\b[\w *]*#/.test(body);
  const missesPrivates = keepsPrivates ? missesKeptPrivates : missesMovedPrivates;
  return {
    usesName,
    makesItself: matches(`\\bnew ${itself}`),
    comparesNewTarget: matches('new\\.target') && matches(comparedWith('')),
    comparesConstructor,
    comparesInMethod: methods.some((method) => matches(inMethod, strippedSourceOf(method))),
    keepsPrivates,
    missesPrivates: missesPrivates(owner, body, name, usesName),
  };
}

const cache = new WeakMap<object, SelfReferences>();

/** The result is cached, because a wrapper class may later change the class's static methods. */
export function selfReferencesOf(owner: AnyFunction, isUnderStandard: boolean): SelfReferences {
  const found = cache.get(owner) ?? analyze(owner, isUnderStandard);
  cache.set(owner, found);
  return found;
}

/**
 * Whether the constructor of the class or of a parent may read `new.target`. A false positive costs
 * only speed.
 */
export function readsNewTarget(owner: AnyFunction): boolean {
  if (!owner?.prototype) return false;
  // Another library's proxy hides its source. A custom element is found by its `new.target`, and an
  // error's stack begins at the caller of its `new.target`.
  const mayRead = /\bnew\.target|^function (HTML\w*|Error)?\(\) \{\s*\[native/.test(
    sourceOf(unwrap(owner)),
  );
  return mayRead || readsNewTarget(Object.getPrototypeOf(owner));
}
