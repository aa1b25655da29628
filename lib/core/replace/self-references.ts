// How a class's own code refers to the class. A replacement has to know, and only the source tells.
//
// Compilers disagree on what a decorated class's name means inside its body. Some redirect it to the
// replacement, through another variable. Others leave it as the language has it: the class as written.
// They also disagree on which of the two gets the static `#private` members.

import { sourceOf } from '../reflection.js';
import { unwrap } from '../registry/values.js';
import type { AnyFunction } from '../types/model.js';
import { codeOf } from './code-of.js';

export interface SelfReferences {
  /** Its body reaches the class as written by name. The next four are about that name. */
  usesName: boolean;
  /** It says `new Db`. */
  makesItself: boolean;
  /** It says something like `new.target === Db`. */
  comparesNewTarget: boolean;
  /** It says something like `this.constructor === Db`. */
  comparesConstructor: boolean;
  /** A method compares with it, and not only the constructor. */
  comparesInMethod: boolean;
  /** Its static `#private` members stay on the class as written. */
  keepsPrivates: boolean;
  /** Once replaced, it would look for a static `#private` member on the class that lacks it. */
  missesPrivates: boolean;
}

/** The methods, getters and setters that an object has of its own. An enumerable function is a field's value. */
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
  return usesPrivateOf('this', codeOf(method));
}

/** `name` is a pattern for the class's name, and `usesName` says whether that means the class as written. */
interface ClassSource {
  owner: AnyFunction;
  body: string;
  name: string;
  usesName: boolean;
}

/** For a class whose static privates stay on the class as written. */
function missesKeptPrivates({ owner, body, name, usesName }: ClassSource): boolean {
  // `Db_1.#made` or `__privateGet(Db, _made)`, where that name means the replacement.
  const readsFromWrapper = !usesName && usesPrivateOf(`${name}(_\\d+)?`, body);
  // `this.#one ??= new this()` needs both classes as its `this`.
  const needsBoth = (method: AnyFunction): boolean =>
    usesThisPrivate(method) && /\bnew this\b(?!\.)/.test(codeOf(method));
  return readsFromWrapper || methodsOf(owner).some(needsBoth);
}

/** For a class whose static private fields go to the replacement. esbuild leaves the private methods behind. */
function missesMovedPrivates({ owner, body, name, usesName }: ClassSource): boolean {
  // `__privateGet(_Db, _made)`, where that name means the class as written.
  const readsFromWritten = usesName && usesPrivateOf(name, body.replaceAll('__privateMethod', ''));
  const callsPrivateMethod = (method: AnyFunction): boolean =>
    codeOf(method).includes('__privateMethod(this');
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
  const code = codeOf(owner);
  const [heading = '', bound = ''] = /^class ((?!extends\b)[^\s{]+)/.exec(code) ?? [];
  const body = code.slice(heading.length);
  const name = escapeRegExp(bound || owner.name);
  const matches = (pattern: string, text = body): boolean =>
    !!bound && new RegExp(pattern).test(text);
  /** The class itself, and not `Db.x`, `Db?.x` or `Db[key]`. */
  const itself = `${name}(?![\\w$.[]|\\?\\.)`;
  const comparedWith = (other: string): string =>
    `${other}\\s*[!=]==?\\s*${itself}|[^\\w$.]${name}\\s*[!=]==?\\s*\\w*${other}`;
  const usesName = matches(`[^\\w$.#]${name}(?![\\w$])`);
  const comparesConstructor = matches(comparedWith('\\.constructor'));
  // A minifier gives a parameter the same short name as the class.
  const inMethod = comparedWith(bound.length > 2 ? '' : '\\.constructor');
  const methods = matches(inMethod) ? [owner, owner.prototype].flatMap(methodsOf) : [];
  // Standard decorators move the privates, but for esbuild's if no member has a decorator: `static #made` is then still there.
  const keepsPrivates = !isUnderStandard || /\bstatic\b[\w *]*#/.test(body);
  const source = { owner, body, name, usesName };
  return {
    usesName,
    makesItself: matches(`\\bnew ${itself}`),
    comparesNewTarget: matches('new\\.target') && matches(comparedWith('')),
    comparesConstructor,
    comparesInMethod: methods.some((method) => matches(inMethod, codeOf(method))),
    keepsPrivates,
    missesPrivates: keepsPrivates ? missesKeptPrivates(source) : missesMovedPrivates(source),
  };
}

const cache = new WeakMap<object, SelfReferences>();

/** The answer is kept, since a stand-in may go on to change the class's static methods. */
export function selfReferencesOf(owner: AnyFunction, isUnderStandard: boolean): SelfReferences {
  const found = cache.get(owner) ?? analyze(owner, isUnderStandard);
  cache.set(owner, found);
  return found;
}

/** Whether a constructor of the class or of a parent may look at `new.target`. A false yes costs only speed. */
export function readsNewTarget(owner: AnyFunction): boolean {
  if (!owner?.prototype) return false;
  // Another library's proxy hides its source, and a custom element is found by its `new.target`.
  const mayRead = /\bnew\.target|^function (HTML\w*)?\(\) \{\s*\[native/.test(
    sourceOf(unwrap(owner)),
  );
  return mayRead || readsNewTarget(Object.getPrototypeOf(owner));
}
