import { eventOf } from '../event/event.js';
import { inDispatchOrder } from '../registry/declarations.js';
import type { DeclarationRecord } from '../registry/records.js';
import type { Declaration } from '../types/event.js';
import { classOf, packagesOf } from './find.js';

/** What a look-up returns. The referent of a member that the target inherits comes from its class. */
export function toEntries(found: DeclarationRecord[], target?: object): Declaration[] {
  const packages = target ? packagesOf(target) : [];
  const asked = target && classOf(target);
  return found.sort(inDispatchOrder).map((declaration) => {
    const isOfClass = packages.includes(declaration.subject.package);
    return eventOf(declaration, undefined, isOfClass ? asked : undefined);
  });
}
