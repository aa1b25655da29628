import { dataValueOf, findDescriptor } from '../../core/reflection.js';
import { isClass, targetOf, unwrap } from '../../core/registry/values.js';
import { copyMetadata } from '../../core/replace/inherit.js';
import type { AnyFunction, Key } from '../../core/types/model.js';
import { isNonFunctionObject, isObject, isThenable } from '../../core/utils/guards.js';
import { isMutator, takesKey } from '../classes/built-in-methods.js';
import { isReceiverError } from '../classes/private-members.js';
import { isBuiltInMember, isNative } from '../classes/traits.js';
import { needsRealSelf } from '../messages.js';
import type { MethodOwner } from './method-owner.js';
import { realCaller } from './real-calls.js';
import { noteStored, searchArray, storedKey } from './stored-forms.js';
import { layersOf, tie, ties } from './ties.js';

const SEARCHES: Key[] = ['includes', 'indexOf', 'lastIndexOf'];

/** Whether `value` is `proxy`, or another proxy that wraps it at any depth. */
export function isOrWraps(value: unknown, proxy: object): boolean {
  if (value === proxy) return true;
  const inner = targetOf(value);
  return !!inner && isOrWraps(inner, proxy);
}

/**
 * Turns a method's or accessor's wrong-`this` error into advice. Returns other errors unchanged.
 */
export function explainReceiverError({ source }: MethodOwner, key: Key, error: unknown): unknown {
  return isReceiverError(error) ? needsRealSelf(source.declaration, key, error) : error;
}

/** Elements are read as proxies, so a search has to look for the element in that form. */
function asElement(list: unknown[], sought: unknown): unknown {
  if (!isNonFunctionObject(sought)) return sought;
  const real = unwrap(sought);
  const position = unwrap(list).findIndex((element) => unwrap(element) === real);
  return position < 0 ? sought : list[position];
}

/** Whether the method comes from `Object.prototype` of any realm. Such methods work on a proxy. */
function isObjectPrototypeMethod({ target }: MethodOwner, method: AnyFunction, key: Key): boolean {
  let root = unwrap(target);
  while (Object.getPrototypeOf(root)) root = Object.getPrototypeOf(root);
  return key in Object.prototype && unwrap(method) === Reflect.get(root, key, {});
}

/** Whether a trap of any layer would notice elements being read. */
function hasReadTraps({ proxy }: MethodOwner): boolean {
  return layersOf(proxy).some((layer) => {
    const traps = ties.get(layer)?.source.traps;
    return traps?.get || traps?.has;
  });
}

type Invoke = (self: object, args: unknown[]) => unknown;

function createInvoker(owner: MethodOwner, method: AnyFunction, key: Key): Invoke {
  if (owner.runsOnReal(key) && !isObjectPrototypeMethod(owner, method, key)) {
    const call = realCaller(owner, method, key);
    return (_self, args) => call(args);
  }
  const isSearch = Array.isArray(owner.target) && SEARCHES.includes(key);
  return isSearch ? searchInvoker(owner, method, key) : proxyInvoker(owner, method, key);
}

function searchInvoker(owner: MethodOwner, method: AnyFunction, key: Key): Invoke {
  // A search through the proxy is dozens of times slower, so search the real array unless a trap
  // could notice.
  if (isNative(unwrap(method)) && !hasReadTraps(owner)) {
    return (_self, args) => searchArray(owner, key, args);
  }
  return (self, [sought, ...rest]) =>
    method.call(self, asElement(self as unknown[], sought), ...rest);
}

/** Calls the method against the proxy, and explains the error if it needed the real object after all. */
function proxyInvoker(owner: MethodOwner, method: AnyFunction, key: Key): Invoke {
  const rethrow = (error: unknown): never => {
    throw explainReceiverError(owner, key, error);
  };
  const isAsync = Reflect.get(unwrap(method), Symbol.toStringTag) === 'AsyncFunction';
  return (self, args) => {
    try {
      const result = method.apply(self, args);
      return isAsync && isThenable(result) ? result.then(undefined, rethrow) : result;
    } catch (error) {
      return rethrow(error);
    }
  };
}

function needsInterception(owner: MethodOwner, method: AnyFunction, key: Key): boolean {
  const { traps } = owner.source;
  const { settings } = owner.family;
  const real = unwrap(owner.target);
  // Not every function that is read is a method. A class is not, nor is a function that a getter
  // returns, or one that is an item of an array or of an object without a prototype.
  const descriptor = findDescriptor(real, key);
  const isFromGetter = descriptor?.get && !dataValueOf(descriptor);
  if (key === 'constructor' || isClass(method) || isFromGetter) return false;
  const isContainer = Array.isArray(real) || !Object.getPrototypeOf(real);
  if (Object.hasOwn(real, key)) return !isContainer && (!!traps.call || settings.self === 'real');
  if (traps.call || owner.runsOnReal(key)) return true;
  if (traps.mutate && isMutator(owner.traits, key)) return true;
  if (Array.isArray(real) && key in Array.prototype)
    return !!settings.deep && SEARCHES.includes(key);
  return !isObjectPrototypeMethod(owner, method, key);
}

/** Wraps `invoke` in the named trap, if the user has defined that trap. */
function withCallTrap(
  owner: MethodOwner,
  name: 'call' | 'mutate' | 'realCall',
  key: Key,
  invoke: Invoke,
): Invoke {
  const { traps } = owner.source;
  const trap = traps[name];
  if (!trap) return invoke;
  return (self, args) =>
    trap.call(traps, owner.target, key, args, (given = args) => invoke(self, given));
}

/**
 * The function that the proxy returns for a method: the method itself, unless its calls have to be
 * intercepted.
 */
export function interceptMethod(owner: MethodOwner, method: AnyFunction, key: Key): AnyFunction {
  if (!needsInterception(owner, method, key)) return method;
  const { proxy, traits } = owner;
  let invoke = createInvoker(owner, method, key);
  if (isMutator(traits, key)) invoke = withCallTrap(owner, 'mutate', key, invoke);
  else if (owner.runsOnReal(key) && !isBuiltInMember(unwrap(owner.target), key)) {
    invoke = withCallTrap(owner, 'realCall', key, invoke);
  }
  if (takesKey(traits, key)) invoke = withStoredKey(owner, invoke);
  invoke = withCallTrap(owner, 'call', key, invoke);

  const intercepted = new Proxy(method, {
    apply: (_method, self, args) =>
      isOrWraps(self, proxy) ? invoke(self, args) : method.apply(self, args),
  });
  // NestJS reads a method's metadata, such as its guards, from the function on the instance.
  copyMetadata(method, intercepted);
  return tie(intercepted, method, owner);
}

/** Converts a collection method's key to the form, proxied or not, that the collection holds. */
function withStoredKey(owner: MethodOwner, invoke: Invoke): Invoke {
  return (self, args) => {
    if (!isObject(args[0])) return invoke(self, args);
    const key = storedKey(owner, args[0]);
    noteStored(unwrap(owner.target), key);
    return invoke(self, [key, ...args.slice(1)]);
  };
}
