// The fast path for the usual declaration: one simple attribute on a public instance method. Most
// are made before the engine has optimised anything, when each call counts. This is `memberFor` and
// `decorateMember` without the steps that cannot apply to that case.

import { registerNewMethod } from '../../core/registry/new-method.js';
import type { UseRecord } from '../../core/registry/records.js';
import type { Key } from '../../core/types/model.js';
import type { ClassDefinition } from './class-definition.js';

/** Declares the use if the fast path applies, and returns whether it did. */
export function declareIfSimple(
  definition: ClassDefinition,
  use: UseRecord,
  symbol: Key,
  code: unknown,
): boolean {
  // A class's first member, and a second use on a member, need the general path's bookkeeping.
  if (use.expand || !definition.lastMember || definition.lastMember.symbol === symbol) return false;
  const handler = use.attribute.only;
  if (!handler?.isSimple || use.parsedFor !== handler) return false;
  const declaration = registerNewMethod(definition.package, definition.group, symbol, code, use);
  definition.lastMember = declaration.subject;
  if (handler.isDispatched) handler.dispatcher.addSoon(declaration);
  return true;
}
