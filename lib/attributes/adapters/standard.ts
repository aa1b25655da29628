// The adapter for standard decorators.

import { noMetadata } from '../../core/messages.js';
import { tick } from '../../core/registry/clock.js';
import { linkClass, packageForMetadata } from '../../core/registry/package.js';
import type { UseRecord } from '../../core/registry/records.js';
import { unwrap } from '../../core/registry/values.js';
import { forwarderTo } from '../../core/replace/inherit.js';
import { onStaticsDefined } from '../../core/replace/wrapper-class.js';
import type { AnyClass, AnyFunction, Key } from '../../core/types/model.js';
import { toKey } from '../../core/utils/guards.js';
import { type ClassDefinition, classDefinitionOf } from '../declare/class-definition.js';
import { createClassSubject, declareClass, setCurrentClass } from '../declare/classes.js';
import { declareIfUnhooked } from '../declare/construction.js';
import { decorateMember, memberFor } from '../declare/decorate-member.js';
import { declareIfSimple } from '../declare/fast-path.js';
import { onStaticDefined } from '../declare/fields.js';
import { hookField, type MemberContext } from './standard-fields.js';

export function isContext(value: unknown): value is DecoratorContext {
  const context = value as DecoratorContext | undefined;
  return typeof context?.addInitializer === 'function' && typeof context.kind === 'string';
}

function applyToMember(
  definition: ClassDefinition,
  use: UseRecord,
  value: unknown,
  context: MemberContext,
): unknown {
  const { kind } = context;
  const symbol = toKey(context.name);
  const isInstanceMethod = kind === 'method' && !context.static && !context.private;
  if (isInstanceMethod && declareIfSimple(definition, use, symbol, value)) return undefined;
  const placement = { symbol, kind, static: context.static, private: context.private };
  const previous = definition.lastMember;
  const isForwarded =
    context.private && previous?.symbol === symbol && previous.kind === kind && previous.waiting;
  const isField = kind === 'field' || kind === 'accessor';
  const member = memberFor(
    definition,
    use,
    placement,
    isField ? undefined : isForwarded ? previous.value : value,
  );
  definition.inStandardDecorator({ use, subject: member }, () =>
    decorateMember(definition, member, use),
  );
  if (context.static) {
    context.addInitializer(function (this: unknown) {
      linkClass(member.package, this as AnyClass);
      onStaticDefined(member, this as object);
    });
  }
  const mayBePerInstance = !member.field && !member.static && (definition.plan || member.waiting);
  if (mayBePerInstance && !definition.hasInitializer) {
    definition.hasInitializer = true;
    context.addInitializer(function (this: unknown) {
      if (definition.plan) declareIfUnhooked(this as object);
    });
  }
  if (member.field) return hookField(member, member.field, value, context);
  if (isForwarded) return undefined;
  // A private method cannot be replaced later. If its text list still waits for the class, install
  // a forwarder that calls the member's current value.
  if (member.private && member.waiting) return forwarderTo(() => member.value as AnyFunction);
  return member.value === value ? undefined : member.value;
}

function applyToClass(
  definition: ClassDefinition,
  use: UseRecord,
  owner: AnyClass,
  context: ClassDecoratorContext,
): unknown {
  const pkg = definition.package;
  const symbol: Key = definition.sourceName ?? (context.name || 'ANON');
  pkg.label ??= symbol;
  // `owner` may be another release's wrapper class.
  linkClass(pkg, unwrap(owner));
  context.addInitializer(function (this: unknown) {
    setCurrentClass(pkg, this);
    onStaticsDefined(this as AnyFunction);
    // Sorts the class after what its static initializers declared, as under legacy decorators.
    definition.group.order = tick();
  });
  const subject = createClassSubject(pkg, owner, symbol, definition.group);
  definition.applying = subject;
  try {
    return declareClass(subject, [use]);
  } catch (error) {
    definition.abandon();
    throw error;
  } finally {
    definition.applying = undefined;
  }
}

export function applyStandard(use: UseRecord, value: unknown, context: DecoratorContext): unknown {
  if (!context.metadata) throw noMetadata({ use });
  const definition = classDefinitionOf(packageForMetadata(context.metadata));
  definition.context = context;
  return context.kind === 'class'
    ? applyToClass(definition, use, value as AnyClass, context)
    : applyToMember(definition, use, value, context);
}
