import { callOf, type Rebinding } from '../core/location.js';
import { badTarget, markReplaces } from '../core/messages.js';
import { MAIN } from '../core/registry/package.js';
import type { DeclarationRecord } from '../core/registry/records.js';
import { reftype } from '../core/registry/values.js';
import type { AnyFunction } from '../core/types/model.js';
import type { FitsValue, UseOf } from '../core/types/use.js';
import { applyPlain } from './adapters/plain.js';
import { ownRecordsOf, recordsOf } from './attach.js';
import type { Package } from './package-decorator.js';

function refuseToReplace(declaration: DeclarationRecord): never {
  throw markReplaces(declaration);
}

/**
 * Implements `mark`. `callee` is the function that the user called. Every bundle includes `markInPackage`,
 * so by default it leaves out the code that accepts the uses of other releases.
 */
export function markInPackage(
  pkg: Package,
  callee: AnyFunction,
  code: unknown,
  uses: unknown[],
  read: typeof recordsOf = ownRecordsOf,
): void {
  const call = callOf('mark', callee);
  if (reftype(code) !== 'CODE') throw badTarget({ use: call }, 'a function, and then its uses');
  const [symbol, rebind] = (call.site as { rebinding?: Rebinding }).rebinding ?? [];
  const refusal = rebind ? undefined : refuseToReplace;
  const result = applyPlain(call, read(call, uses), code, { package: pkg, symbol }, refusal);
  rebind?.(result);
}

/** Like `markInPackage`, but also accepts the uses of other releases. */
export function markWithAnyUses(
  pkg: Package,
  callee: AnyFunction,
  code: unknown,
  uses: unknown[],
): void {
  markInPackage(pkg, callee, code, uses, recordsOf);
}

/**
 * Puts attributes on a function declaration, which cannot have decorators. A handler can replace
 * the function only if the plug-in is in use.
 *
 * @example
 * const Route = ATTR({ name: 'Route', phases: [] });
 * mark(home, Route('/'));
 * function home() {}
 * console.log(Route.get(home)); // [ '/' ]
 */
export function mark<Code extends AnyFunction>(
  code: Code,
  ...uses: NoInfer<UseOf<'CODE'> & FitsValue<Code>>[]
): void {
  markWithAnyUses(MAIN, mark, code, uses);
}
