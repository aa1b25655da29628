// Most declarations are one simple attribute on a public instance method, and most are made before the
// engine has optimised anything, when each call counts. This is the general way with all that cannot
// concern them left out.

import { registerNewMethod } from '../../core/registry/new-method.js';
import type { UseRecord } from '../../core/registry/records.js';
import type { Key } from '../../core/types/model.js';
import type { ClassDefinition } from './class-definition.js';

/** Whether it was that case, and has been declared. */
export function declareIfSimple(
  definition: ClassDefinition,
  use: UseRecord,
  symbol: Key,
  code: unknown,
): boolean {
  // A class's first member has more to be noted, and so has a second use on one.
  if (use.expand || !definition.latest || definition.latest.symbol === symbol) return false;
  const handler = use.attribute.only;
  if (!handler?.isSimple || use.parsedFor !== handler) return false;
  const declaration = registerNewMethod(definition.package, definition.group, symbol, code, use);
  definition.latest = declaration.subject;
  if (handler.isDispatched) handler.dispatcher.addSoon(declaration);
  return true;
}
