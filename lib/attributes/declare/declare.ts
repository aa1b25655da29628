// declare/ turns a use on a subject into a declaration, whichever adapter made the subject: it
// validates and registers the declaration, runs its `declare` handler and queues it for the later
// phases. It imports only from core and lifecycle.

import type { AttributeError } from '../../core/errors.js';
import { shared } from '../../core/global-state.js';
import { needsPackage, onParameter, repeated, wrongPlace, wrongType } from '../../core/messages.js';
import {
  createDeclaration,
  declarationsOn,
  isInstanceTemplate,
  isLive,
  register,
  removeDeclarations,
} from '../../core/registry/declarations.js';
import type {
  AttributeRecord,
  AttributeUse,
  DeclarationRecord,
  HandlerRecord,
  PackageRecord,
  Subject,
  UseRecord,
} from '../../core/registry/records.js';
import { isFreeStanding, subjectsSharingValue } from '../../core/registry/subjects.js';
import type { AnyType, Key } from '../../core/types/model.js';
import { enqueueForClass, enqueueForValue } from '../../lifecycle/enqueue.js';
import { HandlerCall } from '../../lifecycle/handler-call.js';
import { acceptGuard, addGuard } from '../enforced.js';
import { parseFor } from './arguments.js';
import { classDefinitionOf } from './class-definition.js';

export const PARAM: AnyType[] = ['PARAM'];

export function expandUse(subject: Subject, use: UseRecord, types: AnyType[]): AttributeUse[] {
  return use.expand ? use.expand(subject, types) : [use];
}

/** Throws if the option `refuse` or `enforced` rules out the subject. */
export function checkRefuseOption(
  subject: Subject,
  use: AttributeUse,
  handler: HandlerRecord,
): void {
  if (use.attribute.unappliedGuards) acceptGuard(subject, use);
  if (!handler.refuse) return;
  const kind = use.index === undefined ? subject.kind : 'parameter';
  const place = { symbol: subject.symbol, kind, static: subject.static, private: subject.private };
  const fix = handler.refuse(place as never);
  if (fix) throw wrongPlace({ use, subject }, fix);
}

/**
 * The first of `types` that the attribute handles. An indexed loop, because declaring mostly runs
 * before the engine has optimised it.
 */
export function firstHandledType(
  { handlers }: AttributeRecord,
  types: AnyType[],
): AnyType | undefined {
  for (let position = 0; position < types.length; position++) {
    const type = types[position] as AnyType;
    if (handlers[type]) return type;
  }
  return undefined;
}

/** Validates a use for the first of `types` that it handles. Nothing is changed yet. */
export function prepare(
  subject: Subject,
  use: AttributeUse,
  typesOfSubject: AnyType[],
): DeclarationRecord {
  const { handlers } = use.attribute;
  const types = use.index === undefined ? typesOfSubject : PARAM;
  const wrapHandler = subject.kind === 'accessor' && types.includes('SCALAR') && wrapHandlerOf(use);
  const type = wrapHandler ? 'SCALAR' : firstHandledType(use.attribute, types);
  const handler = wrapHandler || (type && handlers[type]);
  if (!type || !handler) {
    if (use.fallback) return prepare(subject, use.fallback, types);
    if (types === PARAM) throw onParameter({ use, subject }, handlers);
    throw wrongType({ use, subject }, types, handlers);
  }
  checkRefuseOption(subject, use, handler);
  return createDeclaration(parseFor(handler, use, subject), subject, type, handler);
}

/** The attribute's handler for a field's value, if that handler comes from `wrap`. */
export function wrapHandlerOf({
  attribute: { handlers },
}: AttributeUse): HandlerRecord | undefined {
  const handler = handlers.SCALAR ?? handlers.ARRAY ?? handlers.HASH;
  return handler?.wraps ? handler : undefined;
}

export function runDeclarePhase(declaration: DeclarationRecord): void {
  declaration.subject.declaring = true;
  const outcome = new HandlerCall(declaration, 'declare').run();
  declaration.subject.declaring = false;
  if (typeof outcome === 'object') throw outcome;
}

/**
 * Registers a prepared declaration and runs its `declare` handler. If the handler throws, the
 * caller has to withdraw the subject.
 */
function activate(declaration: DeclarationRecord): void {
  const { handler } = declaration;
  if (!handler.repeatable) refuseRepeat(declaration);
  register(declaration);
  if (handler.phases.declare && !isInstanceTemplate(declaration)) runDeclarePhase(declaration);
}

function addInstanceTemplate(template: DeclarationRecord): void {
  const { templates } = classDefinitionOf(template.subject.package).planInstances(
    template,
    template.handler.dispatcher,
    (): AttributeError => needsPackage(templates[0] ?? template),
  );
  templates.push(template);
}

/** Commits a prepared declaration on a class or a member. */
export function commitToClass(declaration: DeclarationRecord): void {
  activate(declaration);
  if (declaration.use.attribute.unappliedGuards) addGuard(declaration);
  if (isInstanceTemplate(declaration)) addInstanceTemplate(declaration);
  else enqueueForClass(declaration);
}

/** Commits the prepared declarations of one value or one instance: all of them, or none. */
export function commitAll(
  declarations: DeclarationRecord[],
  dispatch: (declarations: DeclarationRecord[]) => void = enqueueForValue,
): void {
  try {
    for (const declaration of declarations) activate(declaration);
    dispatch(declarations);
  } catch (error) {
    removeDeclarations(declarations);
    throw error;
  }
}

export function prepareAll(
  subject: Subject,
  uses: readonly UseRecord[],
  types: AnyType[],
): DeclarationRecord[] {
  return uses
    .flatMap((use) => expandUse(subject, use, types))
    .map((use) => prepare(subject, use, types));
}

/** The declarations on classes and members that allow no repeat, by package and symbol. */
const nonRepeatable = shared(
  'repeats',
  () => new WeakMap<PackageRecord, Map<Key, DeclarationRecord[]>>(),
);

/**
 * Earlier declarations that this one might duplicate. Its own subject is not enough: a member can
 * have several subjects, and a class has one for each use. Also adds a declaration on a class or
 * member to `nonRepeatable`.
 */
function possibleDuplicatesOf(declaration: DeclarationRecord): DeclarationRecord[] {
  const { subject } = declaration;
  if (isFreeStanding(subject) || subject.instance)
    return subjectsSharingValue(subject).flatMap(declarationsOn);
  const bySymbol = nonRepeatable.get(subject.package) ?? new Map<Key, DeclarationRecord[]>();
  const key = subject.kind === 'class' ? '' : subject.symbol;
  const earlier = bySymbol.get(key)?.filter(isLive) ?? [];
  nonRepeatable.set(subject.package, bySymbol.set(key, [...earlier, declaration]));
  return earlier;
}

function refuseRepeat(declaration: DeclarationRecord): void {
  const { subject, use } = declaration;
  const first = possibleDuplicatesOf(declaration).find(
    (other) =>
      other.use.attribute === use.attribute &&
      other.use.index === use.index &&
      other.subject.kind === subject.kind &&
      other.subject.static === subject.static,
  );
  if (first) throw repeated(declaration, first);
}
