// Releases 0.1.0 and 0.2.0 know nothing of the meeting place, so this brings them there.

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

/** Adds to a release before it arrives. */
type Extend<State> = (release: Release, state: State) => void;

/** Calls `then` with a property's value: now, or as it is first set. */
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

/** Another copy of the library, of this release or a later one, may have brought it. */
function isRegistered(generation: number): boolean {
  return releases.some((release) => release.generation === generation);
}

/** The part of a release that is made in the same way for 0.1.0 and 0.2.0. */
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
  // 0.2.0 has a bridge of its own to 0.1.0. If both are here already, it runs the phases of 0.1.0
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
    // 0.1.0 is hidden while 0.2.0 sets itself up, so that it builds no bridge if it has none yet.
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
