// Where releases that cannot share their state find each other. Released code relies on all of
// this, so its key never changes, and its shapes can only gain optional members.

import { GENERATION } from './global-state.js';
import type { AnyClass, AnyFunction, Dispatcher, Key, Location } from './types/model.js';
import type { Package } from './types/package.js';

/** A class that a decorator has reached. */
export interface SharedClass {
  /** The class as it was written. */
  written: AnyClass;
  /** What stands in its place by now. */
  current: AnyClass;
  name: string | undefined;
  /** Set under standard decorators. */
  context: ClassDecoratorContext | undefined;
}

/** What the plug-in's code calls. `injected/runtime.ts` has the details. */
export type Runtime = Record<
  'announce' | 'nameClass' | 'own' | 'startModule' | 'dropModule' | 'madeBy',
  AnyFunction
> & { enterModule?(file: string): () => void };

/** A handler that has begun, and will not be awaited. */
export interface Unfinished {
  /** The place may be the stack of the call, still unread. */
  use: { name: string; site: Location | { stack?: unknown } };
  subject?: { symbol: Key };
}

export type Phases = Pick<Dispatcher, 'check' | 'init' | 'end'>;

/**
 * What a release does for the others. Each function concerns that release's declarations alone, and
 * needs no `this`. A browser build leaves out most of what is optional.
 */
export interface Release extends Phases {
  version: string;
  /** The number of its shared state. The lower starts first. */
  generation: number;
  phase(): Dispatcher['phase'];
  main?: Package;
  runtime?: Runtime;
  reset?: Dispatcher['reset'];
  /** Ends what has started, because a later release has failed to start. Default: `end`. */
  rollBack?(): Promise<void>;
  /** The process is exiting: starts the `end` handlers that are owed, and returns those that are cut short. */
  endNow?(): Unfinished[];
  /** A signal or a crash is taking the process down. */
  isInterrupted?(): boolean;
  interrupt?(): void;
  /** Whether its `run` listens for this event of the process. The latest release that does acts on it. */
  listensTo?(event: string): boolean;
  /** The work of `dispose`, if the target means anything to this release. */
  disposalOf?(target: object): (() => Promise<void>) | undefined;
  isUse?(value: AnyFunction): boolean;
  /** `attach`, with a package of any release. It comes with `isUse`. */
  attach?(value: object, use: AnyFunction, owner: Package | AnyClass, symbol?: Key): unknown;
  /** Learns of a class and its name, and may return a stand-in, as its own `@Package()` would. */
  adoptClass?(shared: SharedClass): AnyClass | undefined;
  /** The constructor of a class with `@Package()` has returned. */
  onInstance?(instance: object, owner: AnyClass): void;
  /** It is no longer alone, and its public functions are to reach all. Called again at each arrival. */
  onCompany?(): void;
}

/** Keeps every release from starting while the command looks at the program. */
export interface SharedHold {
  skips(declaration: { use: { name: string } }): boolean;
  halt(): Promise<never>;
}

export interface ValueTables {
  /** The boxes from `scalar`. */
  scalars: WeakSet<object>;
  /** From a proxy to the value directly beneath it. */
  wrapped: WeakMap<object, object>;
}

interface ReleaseRegistry extends Partial<ValueTables> {
  /** The oldest first. */
  releases: Release[];
  hold?: SharedHold | undefined;
  hasWarned?: boolean;
  /** The warning's words on what stays apart. Each release sees to it before it brings any. */
  limits?: string;
  /** The object through which the plug-in's code reaches all. */
  runtime?: object;
  /** A class is being handed round, and those who get it must not hand it on. */
  isSharingClass?: boolean;
}

const REGISTRY_KEY: unique symbol = Symbol.for('attribute-handlers.releases');
const host = globalThis as { [REGISTRY_KEY]?: ReleaseRegistry };
host[REGISTRY_KEY] ??= { releases: [] };

export const releaseRegistry: ReleaseRegistry = host[REGISTRY_KEY];
export const releases: Release[] = releaseRegistry.releases;

/** The oldest first. */
export function releasesExcept(excluded: Release): Release[] {
  return releases.filter((release) => release !== excluded);
}

/** How many listeners for an event of the process belong to older releases, and leave it to this one. */
export function countOlderListeners(event: string): number {
  return releases.filter((each) => each.generation < GENERATION && each.listensTo?.(event)).length;
}
