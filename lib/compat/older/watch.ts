// `older/` adapts releases 0.1.0 and 0.2.0, which predate the release registry, by patching their
// global state. It imports only from `core/` and `compat/`. A browser build omits the `node-*`
// files. This file detects when either release loads, and registers it.

import { type Phases, type Release, releases } from '../../core/release-registry.js';
import type { AnyClass } from '../../core/types/model.js';
import { joinedPhases, registerRelease, shareInstance } from '../coordinate.js';
import {
  host,
  type OldDispatcher,
  type OldRegistry,
  updatePackage,
  V01_STATE,
  type V01State,
  V02_STATE,
  type V02State,
} from './internals.js';

/** Adds members to a release before it is registered. */
type Extend<State> = (release: Release, state: State) => void;

/** Calls `callback` with a property's value: now if it has one, or else when it is first set. */
function whenSet<Value>(holder: object, key: PropertyKey, callback: (value: Value) => void): void {
  const value = (holder as Record<PropertyKey, Value>)[key];
  if (value) callback(value);
  else {
    Object.defineProperty(holder, key, {
      configurable: true,
      set(value) {
        Object.defineProperty(holder, key, { value, writable: true });
        callback(value);
      },
    });
  }
}

/**
 * Another copy of the library, of this release or a newer one, may have registered the old release.
 */
function isRegistered(generation: number): boolean {
  return releases.some((release) => release.generation === generation);
}

/** Creates the part of the `Release` that is the same for 0.1.0 and 0.2.0. */
function createOldRelease(
  generation: number,
  dispatcher: OldDispatcher,
  registry: OldRegistry,
  phases: Phases = dispatcher,
): Release {
  return {
    version: `0.${generation}.0`,
    generation,
    check: phases.check,
    init: phases.init,
    end: phases.end,
    phase: () => dispatcher.phase,
    adoptClass(shared): undefined {
      updatePackage(registry, shared);
      shared.context?.addInitializer(function (this: unknown) {
        updatePackage(registry, { ...shared, current: this as AnyClass });
      });
    },
  };
}

async function noop(): Promise<void> {}

export function watchOlderReleases(
  extendV01?: Extend<V01State>,
  extendV02?: Extend<V02State>,
): void {
  // 0.2.0 has its own bridge to 0.1.0. If both are loaded already, 0.2.0 runs the phases of 0.1.0
  // along with its own, and we must not run them again.
  const bridged = host[V01_STATE] && host[V02_STATE] && { check: noop, init: noop, end: noop };

  whenSet<V01State>(host, V01_STATE, (state) =>
    whenSet<V01State['dispatcher']>(state, 'dispatcher', (dispatcher) => {
      if (isRegistered(1)) return;
      const release = createOldRelease(1, dispatcher, state, bridged);
      release.rollBack = () => dispatcher.release(() => true);
      Object.assign(dispatcher, joinedPhases);
      extendV01?.(release, state);
      registerRelease(release, state);
    }),
  );

  whenSet<V02State>(host, V02_STATE, (state) => {
    // Hide 0.1.0 while 0.2.0 sets itself up, so that 0.2.0 does not build its bridge if it has none
    // yet.
    const hidden = Object.getOwnPropertyDescriptor(host, V01_STATE) as PropertyDescriptor;
    delete host[V01_STATE];
    whenSet(state, 'set-up', () => {
      Object.defineProperty(host, V01_STATE, hidden);
      if (isRegistered(2)) return;
      const {
        dispatcher,
        registry,
        'dispatch hooks': dispatchHooks,
        'registry hooks': registryHooks,
      } = state;
      const release = createOldRelease(2, dispatcher, registry, dispatchHooks.joined);
      release.rollBack = dispatcher.reset;
      release.onInstance = registryHooks.onInstance;
      registryHooks.onInstance = shareInstance;
      dispatchHooks.joined = joinedPhases;
      extendV02?.(release, state);
      registerRelease(release, registry);
    });
  });
}
