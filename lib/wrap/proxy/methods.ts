import { beneath, findDescriptor, heldValue, isClass, unwrap } from '../../registry/values.js';
import { copyMetadata } from '../../replace/inherit.js';
import type { AnyFunction, Key } from '../../types/model.js';
import type { Traits } from '../classes/traits.js';
import { isMutator, isReceiverError } from '../classes/traits.js';
import { needsRealSelf } from '../messages.js';
import type { Proceed } from '../traps.js';
import { callOnReal } from './real-calls.js';
import type { Tree } from './tree.js';

/** What a method needs to know about the proxy that it was read from. */
export interface MethodOwner {
  readonly tree: Tree;
  readonly target: object;
  readonly proxy: object;
  readonly traits: Traits;
  runsOnReal(key: Key): boolean;
}

const SEARCHES: Key[] = ['includes', 'indexOf', 'lastIndexOf'];

/** Whether `value` is this proxy, or another one stacked on it. */
export function standsFor(value: unknown, proxy: object): boolean {
  if (value === proxy) return true;
  const inner = beneath(value);
  return !!inner && standsFor(inner, proxy);
}

/** The error to throw for one that a method or accessor threw while it ran against the proxy. */
export function explain({ tree }: MethodOwner, key: Key, error: unknown): unknown {
  return isReceiverError(error) ? needsRealSelf(tree.declaration, key, error) : error;
}

/** Elements are read as proxies, so a search has to look for the element in that form. */
function asElement(list: unknown[], sought: unknown): unknown {
  if (typeof sought !== 'object' || !sought) return sought;
  const real = unwrap(sought);
  const position = unwrap(list).findIndex((element) => unwrap(element) === real);
  return position < 0 ? sought : list[position];
}

/** The methods that every object has need neither the real object nor an explanation. */
function isFromObject(method: AnyFunction, key: Key): boolean {
  return unwrap(method) === Reflect.get(Object.prototype, key, {});
}

function performer(
  owner: MethodOwner,
  method: AnyFunction,
  key: Key,
): (self: object, args: unknown[]) => unknown {
  const { tree, target, traits } = owner;
  if (owner.runsOnReal(key) && !isFromObject(method, key)) {
    const call = { tree, target, traits, method, key };
    return (_self, args) => callOnReal(call, args);
  }
  if (Array.isArray(target) && SEARCHES.includes(key)) {
    return (self, [sought, ...rest]) =>
      method.call(self, asElement(self as unknown[], sought), ...rest);
  }
  const rethrow = (error: unknown): never => {
    throw explain(owner, key, error);
  };
  const isAsync = Reflect.get(unwrap(method), Symbol.toStringTag) === 'AsyncFunction';
  return (self, args) => {
    try {
      const result = method.apply(self, args);
      return isAsync && result instanceof Promise ? result.catch(rethrow) : result;
    } catch (error) {
      return rethrow(error);
    }
  };
}

function needsInterception(owner: MethodOwner, method: AnyFunction, key: Key): boolean {
  const { traps, settings } = owner.tree;
  const real = unwrap(owner.target);
  // A class is no method, and nor is what a getter returns or an array or dictionary holds.
  const descriptor = findDescriptor(real, key);
  const isFromGetter = descriptor?.get && !heldValue(descriptor);
  if (key === 'constructor' || isClass(method) || isFromGetter) return false;
  const isContainer = Array.isArray(real) || !Object.getPrototypeOf(real);
  if (Object.hasOwn(real, key)) return !isContainer && (!!traps.call || settings.self === 'real');
  if (traps.call || owner.runsOnReal(key)) return true;
  if (traps.mutate && isMutator(owner.traits, key)) return true;
  if (Array.isArray(real) && key in Array.prototype) return settings.deep && SEARCHES.includes(key);
  return !isFromObject(method, key);
}

/** The function to hand out for a method: itself, if nothing has to happen around its calls. */
export function intercept(owner: MethodOwner, method: AnyFunction, key: Key): AnyFunction {
  if (!needsInterception(owner, method, key)) return method;
  const { tree, target, proxy } = owner;
  const { traps } = tree;
  const perform = performer(owner, method, key);
  const mutates = !!traps.mutate && isMutator(owner.traits, key);

  function apply(_method: AnyFunction, self: object, args: unknown[]): unknown {
    if (!standsFor(self, proxy)) return method.apply(self, args);
    const proceed: Proceed = (given = args) =>
      mutates
        ? traps.mutate?.(target, key, given, (final = given) => perform(self, final))
        : perform(self, given);
    return traps.call ? traps.call(target, key, args, proceed) : proceed();
  }
  const intercepted = new Proxy(method, { apply });
  // NestJS reads a method's guards from the instance.
  copyMetadata(method, intercepted);
  return tree.tie(intercepted, method);
}
