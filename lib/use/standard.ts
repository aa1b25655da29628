// The adapter for standard decorators.

import { noMetadata } from '../errors/messages.js';
import { adopt, RegisteredPackage } from '../registry/package.js';
import type { PackageRecord, UseRecord } from '../registry/records.js';
import { state } from '../registry/state.js';
import { forwarderTo } from '../replace/inherit.js';
import { toKey } from '../types/guards.js';
import type { AnyClass, AnyFunction, Key } from '../types/model.js';
import { declareClass, settleClass } from './classes.js';
import { abandonClass, decorateMember, memberFor, whileDefining } from './members.js';
import { hookField, type MemberContext } from './standard-fields.js';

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
