// `around` on a class: every instance method gets a wrapper, and the class stays the same object.

import type { DeclarationRecord } from '../../core/registry/records.js';
import { isClass } from '../../core/registry/values.js';
import { forwarderTo } from '../../core/replace/inherit.js';
import { replaceInHolder } from '../../core/replace/replace.js';
import type { AttributeEvent } from '../../core/types/event.js';
import type { Key } from '../../core/types/model.js';
import { isThenable } from '../../core/utils/guards.js';
import { wasMethod } from '../enforced.js';
import { hiddenMethod, wouldBecomePromise } from './messages.js';
import { type CallHandler, isAsync, wrapCalls } from './wrap-calls.js';

/** For each key, the nearest prototype that has it. `Object.prototype`, of any realm, is left out. */
function holdersOf(prototype: object): Map<Key, object> {
  const holders = new Map<Key, object>();
  let holder = prototype;
  do {
    for (const key of Reflect.ownKeys(holder)) if (!holders.has(key)) holders.set(key, holder);
    holder = Object.getPrototypeOf(holder);
  } while (holder && Object.getPrototypeOf(holder));
  return holders;
}

/**
 * Refuses a promise that the method has not given itself. A class's attribute also reaches helpers
 * such as `isOwner()`, and a promise in the place of their result would always be truthy.
 */
function keepingSynchronous(handler: CallHandler, declaration: DeclarationRecord): CallHandler {
  // The fields are written out, because a spread makes each call a third slower.
  return ({ self, args, proceed, data, symbol, event }) => {
    let ofMethod: unknown;
    let refusal: Error | undefined;
    function noteResult(otherArgs?: readonly unknown[]): unknown {
      // The caller has had its error, so the method must not run after all.
      if (refusal) throw refusal;
      ofMethod = proceed(otherArgs);
      return ofMethod;
    }
    const result = handler({ self, args, proceed: noteResult, data, symbol, event });
    if (result === ofMethod || !isThenable(result) || isThenable(ofMethod)) return result;
    refusal = wouldBecomePromise(declaration, symbol);
    result.then(undefined, () => {});
    throw refusal;
  };
}

export function wrapMethods(
  handler: CallHandler,
  event: AttributeEvent<'CLASS'>,
  declaration: DeclarationRecord,
): void {
  const { subject } = declaration;
  const { prototype } = event.referent;
  const isParentOf = (parent: object, child: object): boolean =>
    Object.prototype.isPrototypeOf.call(parent, child);
  const asWritten = subject.package.prototype as object;
  const written = isParentOf(asWritten, prototype) ? asWritten : prototype;

  for (const [symbol, holder] of holdersOf(prototype)) {
    const { value: code, get } = Object.getOwnPropertyDescriptor(holder, symbol) ?? {};
    if (get && wasMethod(subject.package, symbol)) throw hiddenMethod(declaration, symbol);
    if (symbol === 'constructor' || typeof code !== 'function' || isClass(code)) continue;
    if (isAsync(handler) && !isAsync(code)) throw wouldBecomePromise(declaration, symbol);

    // An inherited method is looked up at each call, as `super` does, and its class is left alone.
    const isInherited = isParentOf(holder, written);
    const callee = isInherited
      ? forwarderTo((self) => Reflect.get(Object.getPrototypeOf(written), symbol, self))
      : code;
    const checked = isAsync(code) ? handler : keepingSynchronous(handler, declaration);
    const wrapper = wrapCalls(code, checked, event, symbol, callee);
    const undo = replaceInHolder(
      isInherited ? written : holder,
      { symbol, kind: 'method' },
      wrapper,
    );
    const undoEarlier = subject.undo;
    subject.undo = () => {
      undo();
      undoEarlier?.();
    };
  }
}
