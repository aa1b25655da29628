import { needsAccessor } from '../../core/messages.js';
import type {
  AttributeUse,
  Group,
  PackageRecord,
  Subject,
  UseRecord,
} from '../../core/registry/records.js';
import { createSubject, isField } from '../../core/registry/subjects.js';
import type { Placement } from '../../core/types/event.js';

/** What a field or accessor needs each time an instance is made. */
export interface Field {
  uses: AttributeUse[];
  /** Set when a `FIELD` handler has replaced the initial value. */
  initial?: { value: unknown };
  /** True for a plain instance field outside standard decorators, which has no initializer hook. */
  lacksInitializer?: boolean;
  /** Whether an adapter has installed its initializer or accessor hook. */
  isHooked?: boolean;
}

/** The subject for a class member, with state that only the adapters and declare/ use. */
export interface Member extends Subject {
  /** Uses that wait for the class to be complete or for a static field's value. */
  waiting?: UseRecord[];
  field?: Field;
  /** Set for a get/set pair outside standard decorators, where a use cannot be on just one half. */
  isPair?: boolean;
}

export function createMember(
  pkg: PackageRecord,
  placement: Placement,
  value: unknown,
  group: Group,
): Member {
  const member: Member = createSubject(pkg, placement, value, group);
  if (!isField(member)) return member;
  const field: Field = { uses: [] };
  member.field = field;
  if (!member.static) {
    member.replace = (declaration, initial) => {
      if (field.lacksInitializer) throw needsAccessor(declaration);
      field.initial = { value: initial };
    };
  }
  return member;
}
