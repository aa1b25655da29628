// Reads an object's or a package's session attributes into tables of handlers.

import {
  type AnyAttribute,
  type AnyFunction,
  attributesOf,
  type Declaration,
  isPackage,
  type Package,
  packageOf,
} from 'attribute-handlers';
import type { AsyncContext } from './async-context.js';
import {
  Catcher,
  Event,
  eventName,
  Reaper,
  Recurring,
  SigHandler,
  START,
  STOP,
  Start,
  Stop,
} from './attributes.js';
import { clash, namelessEvent, nothingToWire } from './messages.js';
import { signalName } from './signals.js';

/** A handler, with the object that it runs on. */
export interface State {
  code: AnyFunction;
  self: unknown;
  declaration: Declaration;
  /** The interval of a recurring event, in seconds. */
  every?: number;
  /** That of its wiring, in which it recurs. */
  context?: AsyncContext;
}

export interface States {
  /** By event name, with `Start` and `Stop` under names of their own. */
  events: Map<string, State>;
  /** By signal name. Catchers are under `DIE`. */
  signals: Map<string, State[]>;
  reapers: State[];
}

interface Found extends State {
  /** The name of the method or the property. */
  key: PropertyKey;
  /** How many parents up it was declared. */
  depth: number;
}

const ATTRIBUTES = [Start, Stop, Event, Recurring, SigHandler, Catcher, Reaper];

function depthIn(pkg: Package | undefined, { package: home }: Declaration): number {
  let depth = 0;
  for (let each = pkg; each && each !== home; each = each.parent) depth++;
  return depth;
}

/** An instance has its methods wired; a class or a package, its static methods and plain functions. */
function findInPackage(source: object): Found[] {
  const isInstance = typeof source !== 'function' && !isPackage(source);
  const owner = isInstance ? Object.getPrototypeOf(source)?.constructor : source;
  const pkg = owner && packageOf(owner);
  const self = isInstance ? source : pkg.class;
  return ATTRIBUTES.flatMap((attribute): Declaration<'CODE'>[] => attribute.declarations(source))
    .filter((declaration) => isInstance === (declaration.kind === 'method' && !declaration.static))
    .map((declaration) => ({
      code: declaration.referent,
      self,
      declaration,
      key: declaration.symbol,
      depth: depthIn(pkg, declaration),
    }));
}

/** The attributed functions that an object holds itself, as in `{ tick: Event()(() => {}) }`. */
function findInProperties(source: object): Found[] {
  if (typeof source === 'function' || isPackage(source)) return [];
  return Object.entries(Object.getOwnPropertyDescriptors(source)).flatMap(
    ([key, { value: code }]) =>
      (typeof code === 'function' ? attributesOf(code) : [])
        .filter(
          ({ attribute, kind }) =>
            kind === 'function' &&
            (ATTRIBUTES as AnyAttribute[]).includes(attribute as AnyAttribute),
        )
        .map((declaration) => ({ code, self: source, declaration, key, depth: -1 })),
  );
}

function ownName({ key, declaration }: Found): string {
  if (key === 'ANON' || !eventName.safeParse(key).success) throw namelessEvent(declaration);
  return key as string;
}

function eventsOf(state: Found): [string, Found][] {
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
    const isSameMethod =
      rival?.code === state.code && !(rival.every && state.every && rival.depth === state.depth);
    if (rival?.depth === state.depth && !isSameMethod) {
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

export function statesOf(source: object, callee: AnyFunction): States {
  const found =
    Object(source) === source ? [...findInPackage(source), ...findInProperties(source)] : [];
  if (!found.length) throw nothingToWire(callee);
  const signals = new Map<string, State[]>();
  for (const state of found) {
    for (const name of signalsOf(state)) signals.set(name, [...(signals.get(name) ?? []), state]);
  }
  const reapers = found.filter(({ declaration }) => declaration.attribute === Reaper);
  return { events: tableOfEvents(found), signals, reapers };
}
