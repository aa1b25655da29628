// adapters/ turns each way of applying a use (standard decorator, legacy decorator, plain call)
// into a subject, and passes that to ../declare/. It imports only from there and from core.

import type { Origin } from '../../core/location.js';
import { missingParentheses } from '../../core/messages.js';
import { type Branded, USE } from '../../core/registry/brands.js';
import type { UseRecord } from '../../core/registry/records.js';
import type { AnyFunction, Key } from '../../core/types/model.js';
import type { Use } from '../../core/types/use.js';
import { isKey, toKey } from '../../core/utils/guards.js';
import { applyLegacy, isLegacyCall } from './legacy.js';
import { applyPlain } from './plain.js';
import { applyStandard, isContext } from './standard.js';

/** Throws if `args` are a decorator's arguments, which means that `@Name` lacks its parentheses. */
export function refuseBareDecorator(use: Origin, args: unknown[]): void {
  if (args.length < 2) return;
  const [, second] = args;
  if (isContext(second)) {
    throw missingParentheses({ use, subject: { symbol: second.name ?? 'ANON' } });
  }
  if (isLegacyCall(args)) throw missingParentheses({ use, subject: { symbol: second as Key } });
}

function isMemberCall(target: unknown, key: unknown, descriptor: unknown): boolean {
  // A member may have a number as its key. But `list.map(use)` also passes a number, followed by the list.
  if (typeof key === 'number') {
    return typeof descriptor === 'number' || isLegacyCall([target, key, descriptor]);
  }
  return isKey(key) || (key === undefined && typeof descriptor === 'number');
}

/** Picks the adapter by the arguments that the use was called with. */
function applyUse(record: UseRecord, target: unknown, second?: unknown, third?: unknown): unknown {
  // `new` on a use: a legacy class decorator without parentheses has replaced the class with it.
  if (new.target) throw missingParentheses({ use: record });
  if (typeof second === 'string' || isMemberCall(target, second, third)) {
    return applyLegacy(record, target as object, toKey(second as Key), third as PropertyDescriptor);
  }
  if (isContext(second)) return applyStandard(record, target, second);
  return applyPlain(record, [record], target);
}

/** Creates the function that users apply. For one that is called once, binding is cheaper than a closure. */
export function createUse(record: UseRecord): Use {
  const use: AnyFunction & Branded = applyUse.bind(undefined, record);
  use[USE] = record;
  // A class that this use has replaced by mistake can still be extended, and so fails with the error above.
  use.prototype = applyUse.prototype;
  // The overloads of `Use` describe these same calls for the type checker.
  return use as unknown as Use;
}
