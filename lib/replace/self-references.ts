// How a class's own code refers to the class. A replacement has to know, and only the source tells.
//
// Compilers disagree on what a decorated class's name means inside its body. Some redirect it to the
// replacement, through another variable. Others leave it as the language has it: the class as written.
// They also disagree on which of the two gets the static `#private` members.

import type { AnyFunction } from '../types/model.js';
import { codeOf } from './code-of.js';

export interface SelfReferences {
  /** The name under which its body reaches the class as written, if it does. */
  name: string | undefined;
  /** It says `new Db`, with that name. */
  makesItself: boolean;
  /** It says something like `new.target === Db`, with that name. */
  comparesItself: boolean;
  /** A method does so, and not only the constructor. */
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

/** Whether code uses a `#private` member of `receiver`, natively or through a compiler's helper. */
export function usesPrivateOf(receiver: string, code: string): boolean {
  return new RegExp(`\\b${receiver}\\.#|_\\w*[pP]rivate\\w*\\((\\w+ ?= ?)?${receiver}\\b`).test(
    code,
  );
}

function examine(owner: AnyFunction, isUnderStandard: boolean): SelfReferences {
  const code = codeOf(owner);
  const [heading = '', bound] = /^class ((?!extends\b)[^\s{]+)/.exec(code) ?? [];
  const body = code.slice(heading.length);
  const word = String(bound ?? owner.name).replace(/\W/g, '\\$&');
  const own = `${word}(?![\\w$])`;
  const says = (pattern: string, text = body): boolean => !!bound && new RegExp(pattern).test(text);
  const comparison = `[!=]=\\s*${own}(?!\\.)|[^\\w$.]${own}\\s*[!=]=`;
  const usesName = says(`[^\\w$.#]${own}`);
  const statics = methodsOf(owner).map(codeOf);
  const comparesItself = says(comparison);
  const methods = comparesItself ? [...statics, ...methodsOf(owner.prototype).map(codeOf)] : [];
  // Legacy decorators leave the privates on the class as written. Standard ones move them to the
  // replacement, though esbuild moves only the fields, and none if no member has a decorator.
  const keepsPrivates = !isUnderStandard || /\bstatic\b[\w *]*#/.test(body);
  const isCalledByName = (method: AnyFunction): boolean =>
    usesPrivateOf('this', codeOf(method)) &&
    !!bound &&
    body.includes(`${bound}.${method.name.replace(/^[gs]et /, '')}`);
  const missesPrivates = !keepsPrivates
    ? (usesName && usesPrivateOf(word, body.replaceAll('__privateMethod', ''))) ||
      statics.some((each) => each.includes('__privateMethod(this')) ||
      methodsOf(owner).some(isCalledByName)
    : (!usesName && usesPrivateOf(`${word}(_\\d+)?`, body)) ||
      statics.some((each) => usesPrivateOf('this', each) && /\bnew this\b(?!\.)/.test(each));
  return {
    name: usesName ? bound : undefined,
    makesItself: says(`\\bnew ${own}(?!\\.)`),
    comparesItself,
    comparesInMethod: methods.some((each) => says(comparison, each)),
    keepsPrivates,
    missesPrivates,
  };
}

const examined = new WeakMap<object, SelfReferences>();

/** The answer is kept, since a stand-in may go on to change the class's static methods. */
export function selfReferencesOf(owner: AnyFunction, isUnderStandard: boolean): SelfReferences {
  const found = examined.get(owner) ?? examine(owner, isUnderStandard);
  examined.set(owner, found);
  return found;
}

/** Whether a constructor of the class or of a parent may look at `new.target`. */
export function readsNewTarget(owner: AnyFunction): boolean {
  if (!owner?.prototype) return false;
  // Another library's proxy hides its source, and a custom element is found by its `new.target`.
  const mayRead = /\bnew\.target|^function (HTML\w*)?\(\) \{\s*\[native/.test(codeOf(owner));
  return mayRead || readsNewTarget(Object.getPrototypeOf(owner));
}
