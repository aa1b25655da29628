// Turns uses into declarations. Nothing from here on knows the decorator dialect.

import { callHandler } from '../dispatch/call-handler.js';
import { asyncDeclare, repeated, wrongPlace, wrongType } from '../errors/messages.js';
import { memberKey, memberSubjects } from '../lookup/find.js';
import type {
  AttributeRecord,
  AttributeUse,
  DeclarationRecord,
  DispatcherRecord,
  HandlerRecord,
  Subject,
  UseRecord,
} from '../registry/records.js';
import { state } from '../registry/state.js';
import { declarationsOn, isPlain, peersOf, register, withdraw } from '../registry/subjects.js';
import { isThenable } from '../types/guards.js';
import type { ReferentType } from '../types/model.js';
import { parseFor } from './arguments.js';

export function expand(subject: Subject, use: UseRecord, types: ReferentType[]): AttributeUse[] {
  return use.expand ? use.expand(subject, types) : [use];
}

export function refuseIfAsked(subject: Subject, use: AttributeUse, handler: HandlerRecord): void {
  if (!handler.refuse) return;
  const { symbol, kind } = subject;
  const fix = handler.refuse({ symbol, kind, static: subject.static, private: subject.private });
  if (fix) throw wrongPlace({ use, subject }, fix);
}

/** The first of these types that the attribute handles. A loop, as `find` would make a closure each time. */
export function firstHandled(
  { handlers }: AttributeRecord,
  types: ReferentType[],
): ReferentType | undefined {
  for (const type of types) {
    if (handlers[type]) return type;
  }
  return undefined;
}

/** Validates a use for the first of `types` that it handles. Nothing is changed yet. */
export function prepare(
  subject: Subject,
  use: AttributeUse,
  types: ReferentType[],
): DeclarationRecord {
  const { handlers } = use.attribute;
  const wrapper = subject.kind === 'accessor' && types.includes('SCALAR') && wrapperOf(use);
  const type = wrapper ? 'SCALAR' : firstHandled(use.attribute, types);
  const handler = wrapper || (type && handlers[type]);
  if (!type || !handler) {
    if (use.fallback) return prepare(subject, use.fallback, types);
    throw wrongType({ use, subject }, types, Object.keys(handlers));
  }
  refuseIfAsked(subject, use, handler);
  return {
    use: parseFor(handler, use, subject),
    subject,
    type,
    handler,
    serial: 0,
    older: undefined,
  };
}

function wrapperOf({ attribute: { handlers } }: AttributeUse): HandlerRecord | undefined {
  const handler = handlers.SCALAR ?? handlers.ARRAY ?? handlers.HASH;
  return handler?.wraps ? handler : undefined;
}

function refuseRepeat(declaration: DeclarationRecord): void {
  const { subject } = declaration;
  const isOfClass = !isPlain(subject) && !subject.instance;
  const peers = isOfClass
    ? memberSubjects(subject.package, memberKey(subject), subject.static)
    : peersOf(subject);
  const first = peers
    .filter((peer) => peer.kind === subject.kind)
    .flatMap(declarationsOn)
    .find((other) => other.use.attribute === declaration.use.attribute);
  if (first) throw repeated(declaration, first);
}

function runDeclarePhase(declaration: DeclarationRecord): void {
  declaration.subject.declaring = true;
  const outcome = callHandler(declaration, 'declare');
  declaration.subject.declaring = false;
  if (outcome) throw isThenable(outcome) ? asyncDeclare(declaration) : outcome;
}

/** Registers a prepared declaration and runs its `declare` handler. If it throws, withdraw the subject. */
function activate(declaration: DeclarationRecord): void {
  const { handler } = declaration;
  if (!handler.repeatable) refuseRepeat(declaration);
  declaration.serial = ++state.clock;
  register(declaration);
  if (handler.phases.declare) runDeclarePhase(declaration);
}

/** The dispatcher that has work to do for the declaration, if one has. */
function enlist({ handler, subject }: DeclarationRecord): DispatcherRecord | undefined {
  const { phases, dispatcher } = handler;
  if (!phases.check && !phases.init && !phases.end) return undefined;
  subject.package.dispatchers.add(dispatcher);
  return dispatcher;
}

/** Makes a declaration of a class or a member. */
export function commitToClass(declaration: DeclarationRecord): void {
  activate(declaration);
  enlist(declaration)?.addSoon(declaration);
}

/** Makes the declarations of one value or one instance's field: all of them, or none. */
export function commitToValue(subject: Subject, declarations: DeclarationRecord[]): void {
  try {
    for (const declaration of declarations) activate(declaration);
    for (const dispatcher of new Set(declarations.map(enlist))) {
      dispatcher?.addAtOnce(declarations.filter((each) => enlist(each) === dispatcher));
    }
  } catch (error) {
    withdraw([subject]);
    throw error;
  }
}

export function prepareAll(
  subject: Subject,
  uses: readonly UseRecord[],
  types: ReferentType[],
): DeclarationRecord[] {
  return uses
    .flatMap((use) => expand(subject, use, types))
    .map((use) => prepare(subject, use, types));
}
