import { type AnyFunction, tied, unwrap, wrap } from 'attribute-handlers';
import type { MaySkipCalls } from '../lib/core/utils/skips-calls.js';
import { clearResults, registerWithParents } from './calls/clear.js';
import { Memo } from './calls/memo.js';
import { registerFunction, registerMember } from './calls/memo-index.js';
import { onGenerator } from './messages.js';
import { callback, count, mayTake, objectOf, positive } from './schemas/rules.js';

const settings = /* @__PURE__ */ objectOf<{
  max?: number | undefined;
  ttl?: number | undefined;
  key?: AnyFunction | undefined;
}>({ max: count, ttl: positive, key: callback });

const attribute = /* @__PURE__ */ wrap(
  { name: 'Memoize', types: ['CODE'], data: /* @__PURE__ */ mayTake(settings) },
  (event): AnyFunction => {
    const code = event.referent;
    const isGenerator = /GeneratorFunction$/.test(Reflect.get(unwrap(code), Symbol.toStringTag));
    if (isGenerator) throw onGenerator(event);
    const memo = new Memo(event.data[0] ?? {});
    const member = event.kind !== 'function' && registerMember(event.package, event, memo);
    let isRegistered = false;

    /**
     * Lets `Memoize.clear` find the memo from the function. Runs at the first call: only by then
     * does `tied(memoized)` work, and have the attributes above this one replaced the referent.
     */
    function register(self: unknown): void {
      isRegistered = true;
      if (member) registerWithParents(member, self);
      for (const key of [tied(memoized), event.referent]) {
        if (key) registerFunction(key, memo);
      }
    }

    // A plain function rather than traps: a call through a Proxy costs several times a cache hit.
    function memoized(this: unknown, ...args: unknown[]): unknown {
      if (new.target) return Reflect.construct(code, args);
      if (!isRegistered) register(this);
      return memo.call(code, this, args);
    }
    return memoized;
  },
);

type ParametersOf<Code> = Code extends (...args: infer Args) => unknown
  ? Readonly<Args>
  : readonly [];
type MemberOf<Owner, Key> = Owner extends unknown ? Owner[Key & keyof Owner] : never;

/** Any arguments are allowed for a member that the type does not show, such as a private method. */
type ArgsFor<Member> = [Member] extends [never] ? readonly unknown[] : ParametersOf<Member>;

type ArgsVerdict<Target, Key, Args> = Target extends unknown
  ? Args extends ArgsFor<MemberOf<Target | MemberOf<Target, 'prototype'>, Key>>
    ? 'fits'
    : 'unfit'
  : never;

/** An indexed type, because tsc leaves a conditional type unresolved when the target is `this`. */
type CheckedArgs<Target, Key, Args> = {
  fits: unknown;
  unfit: 'args must be the arguments of that method';
}[ArgsVerdict<Target, Key, Args>];

/** Forgets the results of a function. With `args`, it forgets only that call's. */
function clear<Code extends AnyFunction>(
  code: Code,
  options?: { args?: ParametersOf<Code> | Parameters<Code> },
): void;
function clear<Code extends AnyFunction>(
  code: Code,
  member: undefined,
  options?: { args?: ParametersOf<Code> | Parameters<Code> },
): void;
/** Forgets the results of all the methods of an instance or, for all its instances, of a class. */
function clear(target: object, member?: undefined, options?: { static?: boolean }): void;
/** Forgets the results of one method. `static` picks the static method if both have that name. */
function clear<
  Target extends object,
  Key extends keyof Target | PropertyKey,
  Args extends readonly unknown[] | [],
>(
  target: Target,
  member: Key,
  options?: { args?: Args & NoInfer<CheckedArgs<Target, Key, Args>>; static?: boolean },
): void;
function clear(...given: unknown[]): void {
  clearResults(attribute, clear, given);
}

type MemoizeAttribute = typeof attribute & { clear: typeof clear };

const extras: MaySkipCalls & { clear: typeof clear } = { clear, '~skipsCalls': true };

/**
 * Keeps a function's results, separately for each instance, until `Memoize.clear`. Calls in flight share their promise.
 *
 * @example
 * let calls = 0;
 * const square = Memoize({ max: 100 })((n: number) => ++calls && n * n);
 * console.log(square(3), square(3), calls); // 9 9 1
 * Memoize.clear(square);
 * console.log(square(3), calls); // 9 2
 */
export const Memoize: MemoizeAttribute = /* @__PURE__ */ Object.assign(attribute, extras);
