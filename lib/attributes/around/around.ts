// around/ defines attributes whose handler runs around each call of a function. It puts wrapper
// functions in place with core/replace, and makes no proxy.

import { callOf, type Origin } from '../../core/location.js';
import { badOption, wrongPlace } from '../../core/messages.js';
import { checkValue, FUNCTION } from '../../core/options.js';
import type { DeclarationRecord } from '../../core/registry/records.js';
import { reftype } from '../../core/registry/values.js';
import type {
  AroundCall,
  AroundDemands,
  AroundOptions,
  AroundTypeName,
  ResultFor,
  RuleFor,
  TypesFor,
} from '../../core/types/around.js';
import type { Attribute, AttributeOptions } from '../../core/types/attribute.js';
import type { AttributeEvent } from '../../core/types/event.js';
import type { AnyFunction, AnyType } from '../../core/types/model.js';
import type { ArgsOf, DataOf, Schema } from '../../core/types/schema.js';
import type { MaySkipCalls } from '../../core/utils/skips-calls.js';
import type { Member } from '../declare/member.js';
import { defineAttribute } from '../define-attribute.js';
import { declareOnlyRules, expandTypes, nameFor, readOptions } from '../options.js';
import { wrapMethods } from './classes.js';
import { NO_CALL, notAmongTypes, ON_ACCESSOR, skipsGuard, TARGET_ON_CLASS } from './messages.js';
import { type CallHandler, wrapCalls } from './wrap-calls.js';

const CALLABLE_TYPES: AnyType[] = ['CODE', 'SCALAR', 'CLASS'];

function typesOf(call: Origin, { types }: AttributeOptions): AnyType[] {
  if (types?.some((type) => !/^(CODE|SCALAR|CLASS|ANY)$/.test(type))) {
    throw badOption(call, 'types', `among ${CALLABLE_TYPES.join(', ')}`);
  }
  return expandTypes(types);
}

/** The fix, if the attribute cannot go on this declaration. */
function refusalOf(
  { type, kind, referent }: AttributeEvent,
  member: Member,
  types: AnyType[],
  hasTarget: boolean,
): string | false {
  if (member.isPair && kind === 'getter') return ON_ACCESSOR;
  const isFieldWithCode =
    type === 'SCALAR' && kind === 'field' && reftype(referent.value) === 'CODE';
  if (type !== 'CODE' && type !== 'CLASS' && !isFieldWithCode) return NO_CALL;
  if (type === 'CLASS' && hasTarget) return TARGET_ON_CLASS;
  return !types.includes(type) && notAmongTypes(type);
}

function install(
  handler: CallHandler,
  event: AttributeEvent,
  declaration: DeclarationRecord,
): void {
  const { subject } = declaration;
  if (event.type === 'CLASS') wrapMethods(handler, event, declaration);
  else if (event.type === 'CODE') event.replace(wrapCalls(event.referent, handler, event));
  else if (event.type === 'SCALAR') {
    // The class is read at each call, because a class decorator may still replace it.
    const withOwner: CallHandler = (call) =>
      handler({ ...call, self: subject.instance ?? subject.package.knownClass });
    event.replace(wrapCalls(event.referent.value as AnyFunction, withOwner, event));
  }
}

/** A cache above a guard would give one user's result to all others. */
function refuseCachesAbove(guard: DeclarationRecord): void {
  guard.subject.refuseAbove = (wrap) => {
    if ((wrap.use.attribute.facade as MaySkipCalls)['~skipsCalls']) throw skipsGuard(wrap, guard);
  };
}

/**
 * Defines an attribute whose handler runs around each call of a method or function, or of every
 * method of a class. `proceed()` makes the call, and the caller gets what the handler returns.
 *
 * @example
 * const Doubled = around({ name: 'Doubled' }, ({ proceed }) => 2 * Number(proceed()));
 * class Prices {
 *   @Doubled() total() { return 21; }
 * }
 * console.log(new Prices().total()); // 42
 */
export function around<
  const Type extends AroundTypeName = 'ANY',
  S extends Schema | undefined = undefined,
  Raw extends boolean = false,
  Target = unknown,
  Instance = unknown,
  State = unknown,
  Result extends ResultFor<Target> = ResultFor<Target>,
>(
  options: AroundOptions<Type, S, Raw, Target, Instance, State>,
  handler: (call: AroundCall<DataOf<S, Raw>, Target, Instance, State>) => Result,
): Attribute<
  TypesFor<Type, Target>,
  ArgsOf<S, Raw>,
  DataOf<S, Raw>,
  AroundDemands<Target, Instance, RuleFor<Result>>
>;
export function around(given: unknown, userHandler: (call: never) => unknown): unknown {
  const handler = userHandler as CallHandler;
  const call = callOf('around', around);
  // `timeout` would look as if it limited the call.
  const { timeout: _timeout, ...rules } = declareOnlyRules();
  const options = readOptions(call, given, rules);
  checkValue(call, 'the handler', handler, FUNCTION);
  if (options.phases) throw badOption(call, 'phases', 'left out: the handler runs at each call');
  const name = nameFor(call, options, handler);
  const types = typesOf(call, options);
  return defineAttribute(
    name,
    {
      ...options,
      // It takes every value, so that it can refuse the wrong ones with a fix that works.
      types: ['CODE', 'CLASS', 'VAR'],
      phases: ['declare'],
      listed: options.listed ?? false,
      refuse: (place) => (place.kind === 'accessor' ? ON_ACCESSOR : options.refuse?.(place)),
    },
    {
      wraps: true,
      isAround: true,
      run(event, declaration) {
        const fix = refusalOf(event, declaration.subject, types, !!options.target);
        if (fix) throw wrongPlace(declaration, fix);
        install(handler, event, declaration);
        if (options.enforced) refuseCachesAbove(declaration);
      },
    },
  );
}
