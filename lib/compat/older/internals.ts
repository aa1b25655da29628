// The internals of releases 0.1.0 (`V01`) and 0.2.0 (`V02`) that this folder uses. The property
// names are fixed by those releases.

import type { AttributeError } from '../../core/errors.js';
import type { Where } from '../../core/messages.js';
import type { Phases, SharedClass, SharedHold, ValueTables } from '../../core/release-registry.js';
import type { AnyClass, Dispatcher } from '../../core/types/model.js';
import type { Package } from '../../core/types/package.js';

export const V01_STATE: unique symbol = Symbol.for('attribute-handlers.state.1');
export const V02_STATE: unique symbol = Symbol.for('attribute-handlers.state.2');
export const host = globalThis as { [V01_STATE]?: V01State; [V02_STATE]?: V02State };

export interface OldDispatcher extends Dispatcher {
  readonly awaited: Where | undefined;
  /** Pauses at each handler that has returned a promise. */
  endAll(): Generator<unknown, AttributeError[]>;
}

export interface OldPackage extends Package {
  label?: string | undefined;
  knownClass?: AnyClass;
  prototype?: object;
}

export interface OldRegistry<Pkg = OldPackage> extends ValueTables {
  /** Keyed by a class's prototype, and also by its decorator metadata. */
  packages: WeakMap<object, Pkg>;
}

export interface V01State extends OldRegistry {
  dispatcher: OldDispatcher & {
    started: { splice(...range: number[]): unknown };
    release(matches: () => boolean): Promise<void>;
  };
  main: OldPackage;
  inspection?: (SharedHold & { dispatchers: unknown[] }) | undefined;
  watchingExit?: boolean;
}

export interface V02Subject {
  kind: string;
  value: unknown;
  newest?: V02Declaration | undefined;
}

export interface V02Declaration {
  serial: number;
  older?: V02Declaration | undefined;
  handler: { dispatcher: { release(declarations: V02Declaration[]): Promise<void> } };
}

export interface V02Package extends OldPackage {
  classSubjects: V02Subject[];
  subjects: { size: number };
  disposedAt: number;
  definition?: { applying?: V02Subject; sourceName?: string };
}

export interface V02State {
  main: V02Package;
  dispatcher: OldDispatcher & { takeOwed(...declarations: unknown[]): unknown };
  registry: OldRegistry<V02Package> & {
    byValue: WeakMap<object, Set<V02Subject>>;
    byInstance: WeakMap<object, V02Subject[]>;
  };
  /** Missing if a bundler dropped `dispose`. */
  disposed?: WeakSet<object>;
  /** For a package, the dispatchers that hold declarations which it does not list. */
  dispatchers: WeakMap<object, Set<object>>;
  /** Missing if a bundler dropped `run`. */
  process?: { shutdown?: object };
  'dispatch hooks': {
    hold?: SharedHold | undefined;
    joined?: Phases & { endNow?(): Where | undefined };
  };
  'registry hooks': {
    onClass?(pkg: V02Package, key: object): void;
    onDeclared?(declaration: object): void;
    onInstance(instance: object, owner: AnyClass): void;
    dispose(pkg: object): Promise<void>;
  };
}

/**
 * Updates an old release's package for a class, if there is one, with the current class and its
 * name.
 */
export function updatePackage(registry: OldRegistry, shared: SharedClass): void {
  const { prototype } = shared.written;
  const pkg = registry.packages.get(shared.context?.metadata ?? prototype);
  if (!pkg) return;
  pkg.knownClass = shared.current;
  pkg.label = shared.name ?? pkg.label;
  pkg.prototype ??= prototype;
  registry.packages.set(prototype, pkg);
  registry.packages.set(shared.current.prototype, pkg);
}
