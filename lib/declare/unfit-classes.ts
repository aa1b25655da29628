// Some classes cannot have a stand-in on some compilers. `check` then says what to change.

import { sharedDispatcher } from '../dispatch/phases.js';
import { comparesItself, makesItselfUnseen, missesPrivates } from '../errors/messages.js';
import type { Subject, UseRecord } from '../registry/records.js';
import { unwrap } from '../registry/values.js';
import { selfReferencesOf } from '../replace/self-references.js';
import type { AnyFunction } from '../types/model.js';
import type { ClassDefinition } from './class-definition.js';

/** For a class that `use` has just given a stand-in. */
export function refuseIfUnfit(
  definition: ClassDefinition,
  subject: Subject,
  use: UseRecord,
  isUnderStandard: boolean,
): void {
  const found = selfReferencesOf(unwrap(subject.value as AnyFunction), isUnderStandard);
  const { plan } = definition;
  const where = plan?.where ?? { use, subject };
  const problem =
    (found.missesPrivates && missesPrivates(where)) ||
    (found.comparesInMethod && comparesItself(where)) ||
    (found.makesItself && plan && !isUnderStandard && makesItselfUnseen(where));
  const { dispatcher } = plan ?? subject.newest?.handler ?? { dispatcher: sharedDispatcher };
  if (problem) definition.demand(where, dispatcher, () => problem);
}
