// The adapter for standard decorators.
import { toKey } from '../errors/check-options.js';
import { noMetadata } from '../errors/messages.js';
import { adopt, RegisteredPackage } from '../registry/package.js';
import type { Field, PackageRecord, Subject, UseRecord } from '../registry/records.js';
import { state } from '../registry/state.js';
import { liveScalar } from '../registry/values.js';
import { forwarderTo } from '../replace/inherit.js';
import type { AnyClass, AnyFunction, Key, Scalar } from '../types/model.js';
import { declareClass, settleClass } from './classes.js';
import { actsOnInstances, openSlot } from './fields.js';
import { abandonClass, decorateMember, memberFor, resume } from './members.js';

type MemberContext = Exclude<DecoratorContext, ClassDecoratorContext>;
type Accessor = ClassAccessorDecoratorTarget<object, unknown>;
type Initializer = (this: object, value: unknown) => unknown;

interface Access {
  get(owner: object): unknown;
  set(owner: object, value: unknown): void;
}

export function isContext(value: unknown): value is DecoratorContext {
  const context = value as DecoratorContext | undefined;
  return typeof context?.addInitializer === 'function' && typeof context.kind === 'string';
}

/** Members are not told their class, but all decorators of one class share a metadata object. */
function packageFor(metadata: object): PackageRecord {
  let pkg = state.packages.get(metadata);
  if (!pkg) {
    pkg = new RegisteredPackage();
    state.packages.set(metadata, pkg);
    if (!state.defining) {
      queueMicrotask(() => {
        state.defining = undefined;
      });
    }
    state.defining = pkg;
  }
  return pkg;
}

/** Runs a step of the class's definition, during which the class may not be there to be read. */
function whileDefining(pkg: PackageRecord, step: () => void): void {
  pkg.unborn = !pkg.complete;
  try {
    step();
  } catch (error) {
    abandonClass(pkg);
    throw error;
  } finally {
    pkg.unborn = false;
  }
}

/** The field does not exist until the initializer returns, so until then its box holds the value. */
function initializerFor(
  member: Subject,
  access: Access,
  slots?: WeakMap<object, Subject>,
): Initializer {
  return function (initial) {
    let early: { value: unknown } | undefined = { value: initial };
    const box = liveScalar(
      () => (early ? early.value : access.get(this)),
      (value) => {
        if (early) early.value = value;
        else access.set(this, value);
      },
    );
    if (member.static) {
      // Deno skips `addInitializer` for a lone static field, so the class is learnt here too.
      adopt(member.package, this as AnyClass);
      member.value = box;
      slots?.set(this, member);
      whileDefining(member.package, () => resume(member));
    } else {
      openSlot(member, this, box, slots);
    }
    const { value } = early;
    early = undefined;
    return value;
  };
}

function hookAccessor(
  member: Subject,
  { get, set }: Accessor,
): ClassAccessorDecoratorResult<object, unknown> {
  const slots = new WeakMap<object, Subject>();
  const access: Access = {
    get: (owner) => get.call(owner),
    set: (owner, value) => set.call(owner, value),
  };
  return {
    init: initializerFor(member, access, slots),
    get() {
      const box = slots.get(this)?.value as Scalar | undefined;
      return box ? box.value : get.call(this);
    },
    set(value) {
      const box = slots.get(this)?.value as Scalar | undefined;
      if (box) box.value = value;
      else set.call(this, value);
    },
  };
}

/** One hook serves all the uses on a field: compilers differ in the order they run several. */
function hookField(member: Subject, field: Field, value: unknown, context: MemberContext): unknown {
  if (field.hooked || !(member.waiting || actsOnInstances(field))) return undefined;
  field.hooked = true;
  if (context.kind === 'accessor') return hookAccessor(member, value as Accessor);
  return initializerFor(member, context.access as Access);
}

function applyToMember(
  pkg: PackageRecord,
  use: UseRecord,
  value: unknown,
  context: MemberContext,
): unknown {
  const { kind } = context;
  const symbol = toKey(context.name);
  const placement = { symbol, kind, static: context.static, private: context.private };
  const previous = pkg.latest?.subject;
  const isForwarded =
    context.private && previous?.symbol === symbol && previous.kind === kind && previous.waiting;
  const isField = kind === 'field' || kind === 'accessor';
  const member = memberFor(
    pkg,
    use,
    placement,
    isField ? undefined : isForwarded ? previous.value : value,
  );
  whileDefining(pkg, () => decorateMember(member, use));
  if (context.static) {
    context.addInitializer(function (this: unknown) {
      adopt(pkg, this as AnyClass);
    });
  }
  if (member.field) return hookField(member, member.field, value, context);
  if (isForwarded) return undefined;
  // A private method cannot be swapped later, so one whose text list waits is called through this.
  if (member.private && member.waiting) return forwarderTo(() => member.value as AnyFunction);
  return member.value === value ? undefined : member.value;
}

function applyToClass(
  pkg: PackageRecord,
  use: UseRecord,
  owner: AnyClass,
  context: ClassDecoratorContext,
): unknown {
  const symbol: Key = context.name || 'ANON';
  pkg.label ??= symbol;
  adopt(pkg, owner);
  context.addInitializer(function (this: unknown) {
    settleClass(pkg, this);
    state.onClass?.(pkg, context.metadata);
    // Whatever the static initializers declared comes first, as it does under legacy decorators.
    pkg.group.order = ++state.clock;
  });
  try {
    return declareClass(pkg, owner, [use], symbol, pkg.group);
  } catch (error) {
    abandonClass(pkg);
    throw error;
  }
}

export function applyStandard(use: UseRecord, value: unknown, context: DecoratorContext): unknown {
  if (!context.metadata) throw noMetadata({ use });
  const pkg = packageFor(context.metadata);
  return context.kind === 'class'
    ? applyToClass(pkg, use, value as AnyClass, context)
    : applyToMember(pkg, use, value, context);
}
