// Builds a session's tables of event handlers, signal handlers and reapers, and implements
// `inlineStates`.

import type { AnyFunction } from 'attribute-handlers';
import { isObject } from '../../lib/core/utils/guards.js';
import {
  Catcher,
  Event,
  isEventName,
  Reaper,
  Recurring,
  SigHandler,
  START,
  STOP,
  Start,
  Stop,
} from './attributes.js';
import {
  type FoundHandler,
  findInPackage,
  findInProperties,
  type Handler,
  sessionAttributesOf,
} from './find-handlers.js';
import { duplicateHandler, namelessEvent, nothingToWire } from './messages.js';
import { signalName } from './signals.js';

export interface HandlerTables {
  /** By event name. `Start` and `Stop` are under `_start` and `_stop`. */
  events: Map<string, Handler>;
  /** By signal name. Catchers are under `DIE`. */
  signals: Map<string, Handler[]>;
  reapers: Handler[];
}

function ownName({ key, declaration }: FoundHandler): string {
  if (key === 'ANON' || !isEventName(key)) throw namelessEvent(declaration);
  return key;
}

function eventsOf(handler: FoundHandler): [string, FoundHandler][] {
  if (handler.event) return [[handler.event, handler]];
  const { attribute, data } = handler.declaration;
  if (attribute === Start) return [[START, handler]];
  if (attribute === Stop) return [[STOP, handler]];
  if (attribute === Recurring) {
    const [{ seconds, name }] = data as [{ seconds: number; name?: string }];
    return [[name ?? ownName(handler), { ...handler, every: seconds }]];
  }
  if (attribute !== Event) return [];
  const names = data as string[];
  return (names.length ? names : [ownName(handler)]).map((name) => [name, handler]);
}

function eventTableOf(found: FoundHandler[]): Map<string, FoundHandler> {
  const events = new Map<string, FoundHandler>();
  // Parents first, so that a subclass's handler takes their place.
  for (const [name, handler] of found.toSorted((a, b) => b.depth - a.depth).flatMap(eventsOf)) {
    const existing = events.get(name);
    const isInSameClass = existing?.depth === handler.depth;
    // One method may be both an `Event` and `Recurring`, but cannot have two intervals for one event.
    const hasTwoIntervals = isInSameClass && existing.every && handler.every;
    const isSameMethod = existing?.code === handler.code && !hasTwoIntervals;
    if (isInSameClass && !isSameMethod) {
      throw duplicateHandler(name, existing.declaration, handler.declaration);
    }
    events.set(name, {
      ...handler,
      every: handler.every ?? (isSameMethod ? existing.every : undefined),
    });
  }
  return events;
}

/** Joins two lists of handlers, keeping each method of each object only once. */
export function mergeHandlers(list: Handler[] = [], more: Handler[]): Handler[] {
  const all = [...list, ...more];
  return all.filter(
    (handler) =>
      handler === all.find(({ code, self }) => code === handler.code && self === handler.self),
  );
}

function signalsOf({ declaration: { attribute, data } }: Handler): string[] {
  if (attribute === Catcher) return ['DIE'];
  return attribute === SigHandler
    ? (data as string[]).map((name) => signalName(name) as string)
    : [];
}

/**
 * The handlers behind a result of `inlineStates`. Stored on the result under a unique symbol, so
 * that it survives a spread.
 */
class Inlined {
  constructor(
    readonly found: FoundHandler[],
    readonly functions: Record<string, AnyFunction>,
  ) {}
}

function inlinedIn(source: object): Inlined[] {
  const values = Object.getOwnPropertySymbols(source).map(
    (key) => Object.getOwnPropertyDescriptor(source, key)?.value,
  );
  return values.filter((value) => value instanceof Inlined);
}

/**
 * The handlers of a result of `inlineStates`, which the program may have edited. A deleted event is
 * left out, and an event that was assigned a plain function gets that function.
 */
function findInInlined(
  source: Record<string, unknown>,
  { found, functions }: Inlined,
): FoundHandler[] {
  const kept = [...eventTableOf(found)].flatMap(([event, handler]): FoundHandler[] => {
    const code = source[event] as AnyFunction;
    if (code === functions[event]) return [{ ...handler, event }];
    return typeof code === 'function' && !sessionAttributesOf(code).length
      ? [{ ...handler, event, code, self: source }]
      : [];
  });
  return [...kept, ...found.filter((handler) => !eventsOf(handler).length)];
}

function findHandlers(source: object, callee: AnyFunction): FoundHandler[] {
  if (!isObject(source)) throw nothingToWire(callee);
  const inlined = inlinedIn(source);
  const isInlined = ({ key, code }: FoundHandler): boolean =>
    inlined.some(({ functions }) => functions[key as string] === code);
  const found = [
    ...findInPackage(source),
    ...findInProperties(source).filter((handler) => !isInlined(handler)),
    ...inlined.flatMap((each) => findInInlined(source as Record<string, unknown>, each)),
  ];
  if (!found.length) throw nothingToWire(callee);
  return found;
}

export function inlineStatesOf(source: object, callee: AnyFunction): Record<string, AnyFunction> {
  const found = findHandlers(source, callee);
  const functions = Object.fromEntries(
    [...eventTableOf(found)].map(([name, { code, self }]) => [name, self ? code.bind(self) : code]),
  );
  return { ...functions, [Symbol('inlined')]: new Inlined(found, functions) };
}

export function handlerTablesOf(source: object, callee: AnyFunction): HandlerTables {
  const found = findHandlers(source, callee);
  const signals = new Map<string, Handler[]>();
  for (const handler of found) {
    for (const name of signalsOf(handler)) {
      signals.set(name, [...(signals.get(name) ?? []), handler]);
    }
  }
  const reapers = found.filter(({ declaration }) => declaration.attribute === Reaper);
  return { events: eventTableOf(found), signals, reapers };
}
