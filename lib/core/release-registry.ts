// The release registry, where releases that cannot share their state find each other. Published
// code relies on everything here, so the key never changes and the types can only gain optional
// members.

import { GENERATION } from './global-state.js';
import type { AnyClass, AnyFunction, Dispatcher, Key, Location } from './types/model.js';
import type { Package } from './types/package.js';

/** A decorated class, as one release describes it to the others. */
export interface SharedClass {
  /** The class as it was written. */
  written: AnyClass;
  /** The latest replacement of the class, or the class itself. */
  current: AnyClass;
  name: string | undefined;
  /** Set under standard decorators. */
  context: ClassDecoratorContext | undefined;
}

/** The functions that the plug-in's code calls. `setup/plugin-runtime.ts` has the details. */
export type Runtime = Record<
  'announce' | 'nameClass' | 'own' | 'startModule' | 'dropModule' | 'madeBy',
  AnyFunction
> & { enterModule?(file: string): () => void };

/** A handler that has begun, and will not be awaited. */
export interface Unfinished {
  /** `site` is a location, or a stack capture that has not been read yet. */
  use: { name: string; site: Location | { stack?: unknown } };
  subject?: { symbol: Key };
}

export type Phases = Pick<Dispatcher, 'check' | 'init' | 'end'>;

/**
 * The interface that a release offers to other releases. Each function covers only that release's
 * declarations, and needs no `this`. A browser build leaves out most optional members.
 */
export interface Release extends Phases {
  version: string;
  /** The release's `GENERATION`. Releases with a lower number start first. */
  generation: number;
  phase(): Dispatcher['phase'];
  main?: Package;
  runtime?: Runtime;
  reset?: Dispatcher['reset'];
  /** Ends what has started, because a later release has failed to start. Default: `end`. */
  rollBack?(): Promise<void>;
  /**
   * Called on process exit. Starts the `end` handlers that are due, and returns the unfinished
   * ones.
   */
  endNow?(): Unfinished[];
  /** Whether a signal or a crash is shutting the process down. */
  isInterrupted?(): boolean;
  interrupt?(): void;
  /**
   * Whether the release's `run` listens for this process event. The newest such release handles it.
   */
  listensTo?(event: string): boolean;
  /**
   * Returns a function that disposes of the target, or `undefined` if the release does not know it.
   */
  disposalOf?(target: object): (() => Promise<void>) | undefined;
  isUse?(value: AnyFunction): boolean;
  /** `attach`, accepting a package of any release. Present whenever `isUse` is. */
  attach?(value: object, use: AnyFunction, owner: Package | AnyClass, symbol?: Key): unknown;
  /**
   * Registers a class and its name, as the release's own `@Package()` would. May return a wrapper
   * class.
   */
  adoptClass?(shared: SharedClass): AnyClass | undefined;
  /** Called after the constructor of a class with `@Package()` has returned. */
  onInstance?(instance: object, owner: AnyClass): void;
  /**
   * Called each time a release registers, once there are at least two. The release must then make
   * its public functions reach all releases.
   */
  onCompany?(): void;
}

/** Keeps every release from starting while the CLI inspects the program. */
export interface SharedHold {
  skips(declaration: { use: { name: string } }): boolean;
  halt(): Promise<never>;
}

export interface ValueTables {
  /** The boxes from `scalar`. */
  scalars: WeakSet<object>;
  /** Maps each proxy or wrapper class to its direct target. */
  wrapped: WeakMap<object, object>;
}

interface ReleaseRegistry extends Partial<ValueTables> {
  /** The oldest first. */
  releases: Release[];
  hold?: SharedHold | undefined;
  hasWarned?: boolean;
  /**
   * The part of the warning that says what the releases do not share. A release sets it before
   * registering any release.
   */
  limits?: string;
  /** The runtime through which the plug-in's code reaches all releases. */
  runtime?: object;
  /**
   * True while `shareClass` runs, so that the releases that receive the class do not share it
   * again.
   */
  isSharingClass?: boolean;
}

const REGISTRY_KEY: unique symbol = Symbol.for('attribute-handlers.releases');
const host = globalThis as { [REGISTRY_KEY]?: ReleaseRegistry };
host[REGISTRY_KEY] ??= { releases: [] };

export const releaseRegistry: ReleaseRegistry = host[REGISTRY_KEY];
export const releases: Release[] = releaseRegistry.releases;

/** The other releases, the oldest first. */
export function releasesExcept(excluded: Release): Release[] {
  return releases.filter((release) => release !== excluded);
}

/**
 * Counts the listeners for a process event that belong to older releases, which leave the event to
 * this release.
 */
export function countOlderListeners(event: string): number {
  return releases.filter((each) => each.generation < GENERATION && each.listensTo?.(event)).length;
}
