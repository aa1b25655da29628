// Makes a session's tables out of the handlers that have been found.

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
  type Found,
  findInPackage,
  findInProperties,
  type State,
  sessionAttributesOf,
} from './find-handlers.js';
import { clash, namelessEvent, nothingToWire } from './messages.js';
import { signalName } from './signals.js';

export interface States {
  /** By event name, with `Start` and `Stop` under names of their own. */
  events: Map<string, State>;
  /** By signal name. Catchers are under `DIE`. */
  signals: Map<string, State[]>;
  reapers: State[];
}

function ownName({ key, declaration }: Found): string {
  if (key === 'ANON' || !isEventName(key)) throw namelessEvent(declaration);
  return key;
}

function eventsOf(state: Found): [string, Found][] {
  if (state.event) return [[state.event, state]];
  const { attribute, data } = state.declaration;
  if (attribute === Start) return [[START, state]];
  if (attribute === Stop) return [[STOP, state]];
  if (attribute === Recurring) {
    const [{ seconds, name }] = data as [{ seconds: number; name?: string }];
    return [[name ?? ownName(state), { ...state, every: seconds }]];
  }
  if (attribute !== Event) return [];
  const names = data as string[];
  return (names.length ? names : [ownName(state)]).map((name) => [name, state]);
}

function tableOfEvents(found: Found[]): Map<string, Found> {
  const events = new Map<string, Found>();
  // Parents first, so that a subclass's handler takes their place.
  for (const [name, state] of found.toSorted((a, b) => b.depth - a.depth).flatMap(eventsOf)) {
    const rival = events.get(name);
    const isInSameClass = rival?.depth === state.depth;
    // One method may be both an `Event` and `Recurring`, but cannot have two intervals for one event.
    const hasTwoIntervals = isInSameClass && rival.every && state.every;
    const isSameMethod = rival?.code === state.code && !hasTwoIntervals;
    if (isInSameClass && !isSameMethod) {
      throw clash(name, rival.declaration, state.declaration);
    }
    events.set(name, { ...state, every: state.every ?? (isSameMethod ? rival.every : undefined) });
  }
  return events;
}

/** Adds handlers to a list, in which one method on one object stands only once. */
export function joinStates(list: State[] = [], more: State[]): State[] {
  const all = [...list, ...more];
  return all.filter(
    (state) => state === all.find(({ code, self }) => code === state.code && self === state.self),
  );
}

function signalsOf({ declaration: { attribute, data } }: State): string[] {
  if (attribute === Catcher) return ['DIE'];
  return attribute === SigHandler
    ? (data as string[]).map((name) => signalName(name) as string)
    : [];
}

/** What a result of `inlineStates` was made of. It is under a symbol of its own, and so survives a spread. */
class Inlined {
  constructor(
    readonly found: Found[],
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
 * The handlers of a result of `inlineStates`, which the program may have edited. An event that it has
 * deleted is left out, and one that it has given a plain function gets that function.
 */
function findInInlined(source: Record<string, unknown>, { found, functions }: Inlined): Found[] {
  const kept = [...tableOfEvents(found)].flatMap(([event, state]): Found[] => {
    const code = source[event] as AnyFunction;
    if (code === functions[event]) return [{ ...state, event }];
    return typeof code === 'function' && !sessionAttributesOf(code).length
      ? [{ ...state, event, code, self: source }]
      : [];
  });
  return [...kept, ...found.filter((state) => !eventsOf(state).length)];
}

function findIn(source: object, callee: AnyFunction): Found[] {
  if (!isObject(source)) throw nothingToWire(callee);
  const inlined = inlinedIn(source);
  const isInlined = ({ key, code }: Found): boolean =>
    inlined.some(({ functions }) => functions[key as string] === code);
  const found = [
    ...findInPackage(source),
    ...findInProperties(source).filter((state) => !isInlined(state)),
    ...inlined.flatMap((each) => findInInlined(source as Record<string, unknown>, each)),
  ];
  if (!found.length) throw nothingToWire(callee);
  return found;
}

export function inlineStatesOf(source: object, callee: AnyFunction): Record<string, AnyFunction> {
  const found = findIn(source, callee);
  const functions = Object.fromEntries(
    [...tableOfEvents(found)].map(([name, { code, self }]) => [
      name,
      self ? code.bind(self) : code,
    ]),
  );
  return { ...functions, [Symbol('inlined')]: new Inlined(found, functions) };
}

export function statesOf(source: object, callee: AnyFunction): States {
  const found = findIn(source, callee);
  const signals = new Map<string, State[]>();
  for (const state of found) {
    for (const name of signalsOf(state)) signals.set(name, [...(signals.get(name) ?? []), state]);
  }
  const reapers = found.filter(({ declaration }) => declaration.attribute === Reaper);
  return { events: tableOfEvents(found), signals, reapers };
}
