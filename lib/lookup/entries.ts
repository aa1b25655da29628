import { eventOf } from '../event/event.js';
import { inDispatchOrder } from '../registry/declarations.js';
import type { DeclarationRecord, Subject } from '../registry/records.js';
import { unwrap } from '../registry/values.js';
import type { Declaration } from '../types/event.js';
import { classOf, packagesOf } from './find.js';

function hasOwnMethod(target: object, subject: Subject): boolean {
  if (subject.kind !== 'method' || subject.static || typeof target !== 'object') return false;
  return (
    typeof Object.getOwnPropertyDescriptor(unwrap(target), subject.symbol)?.value === 'function'
  );
}

/** What a look-up returns. A member's referent is what the target has: its own method, or else its class's. */
export function toEntries(found: DeclarationRecord[], target?: object): Declaration[] {
  const packages = target ? packagesOf(target) : [];
  return found.sort(inDispatchOrder).map((declaration) => {
    const { subject } = declaration;
    if (!target || !packages.includes(subject.package)) return eventOf(declaration);
    return eventOf(
      declaration,
      undefined,
      hasOwnMethod(target, subject) ? target : classOf(target),
    );
  });
}
