// Fields and accessors under standard decorators, which give a hook for each instance.

import { declarationsOn } from '../../core/registry/declarations.js';
import { linkClass } from '../../core/registry/package.js';
import type {
  Access,
  AccessorProbe,
  Subject,
  SubjectByOwner,
  UseRecord,
} from '../../core/registry/records.js';
import { asScalar } from '../../core/registry/values.js';
import type { AnyClass, Scalar } from '../../core/types/model.js';
import { classDefinitionOf } from '../declare/class-definition.js';
import { wrapHandlerOf } from '../declare/declare.js';
import { declareWaitingUses } from '../declare/decorate-member.js';
import { actsOnInstances, instantiateField } from '../declare/fields.js';
import type { Field, Member } from '../declare/member.js';

export type MemberContext = Exclude<DecoratorContext, ClassDecoratorContext>;
type Accessor = ClassAccessorDecoratorTarget<object, unknown>;
type Initializer = (this: object, value: unknown) => unknown;

/**
 * Calls `declare` with a box for the owner's field, and returns the value that it has left there.
 * The field may not exist yet, so until then the box holds the value.
 */
export function declareWithBox(
  owner: object,
  access: Access,
  initial: unknown,
  declare: (box: Scalar) => void,
): unknown {
  let pending: { value: unknown } | undefined = { value: initial };
  declare(
    asScalar({
      get value(): unknown {
        return pending ? pending.value : access.get(owner);
      },
      set value(value: unknown) {
        if (pending) pending.value = value;
        else access.set(owner, value);
      },
    }),
  );
  const { value } = pending;
  pending = undefined;
  return value;
}

function initializerFor(
  member: Member,
  access: Access,
  subjectByOwner?: SubjectByOwner,
): Initializer {
  return function (initial) {
    return declareWithBox(this, access, initial, (box) => {
      if (member.static) {
        // Deno skips `addInitializer` for a lone static field, so the class is linked here too.
        linkClass(member.package, this as AnyClass);
        member.value = box;
        subjectByOwner?.set(this, member);
        const where = { use: member.waiting?.[0] as UseRecord, subject: member };
        classDefinitionOf(member.package).inStandardDecorator(where, () =>
          declareWaitingUses(member),
        );
      } else {
        instantiateField(member, this, box, subjectByOwner);
      }
    });
  };
}

function hookAccessor(
  member: Member,
  { get, set }: Accessor,
  context: MemberContext,
): ClassAccessorDecoratorResult<object, unknown> {
  const access: Access = {
    get: (owner) => get.call(owner),
    set: (owner, value) => set.call(owner, value),
  };
  const [use] = (member.field as Field).uses;
  const lazy = use && wrapHandlerOf(use)?.lazy?.(member, access);
  const subjectByOwner = lazy?.subjectByOwner ?? new WeakMap<object, Subject>();
  const initialize = initializerFor(member, access, subjectByOwner);
  const hooks = {
    init(this: object, initial: unknown): unknown {
      return lazy?.declare(this, initial) ? initial : initialize.call(this, initial);
    },
    get(this: object): unknown {
      if (probe.isReading) probe.hasReachedOurs = true;
      const box = !probe.isReading && (subjectByOwner.get(this)?.value as Scalar | undefined);
      return box ? box.value : get.call(this);
    },
    set(this: object, value: unknown): void {
      const box = subjectByOwner.get(this)?.value as Scalar | undefined;
      if (box) box.value = value;
      else set.call(this, value);
    },
  };

  const probe: AccessorProbe = { ourGetter: hooks.get, access: context.access as Access };
  context.addInitializer(function (this: unknown) {
    const subject = !probe.hasReachedOurs && subjectByOwner.get(this as object);
    const declaration = subject && declarationsOn(subject).find(({ handler }) => handler.wraps);
    if (declaration) declaration.handler.refuseIfBypassed?.(declaration, this as object, probe);
  });
  return hooks;
}

/** One hook serves all the uses on a field, because compilers run several in different orders. */
export function hookField(
  member: Member,
  field: Field,
  value: unknown,
  context: MemberContext,
): unknown {
  if (field.isHooked || !(member.waiting || actsOnInstances(field))) return undefined;
  field.isHooked = true;
  if (context.kind === 'accessor') return hookAccessor(member, value as Accessor, context);
  return initializerFor(member, context.access as Access);
}
