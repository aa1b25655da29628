// Releases 0.1.0 and 0.2.0 know nothing of the meeting place, so this brings them there.

import { type Phases, type Release, releases } from '../../core/release-registry.js';
import type { AnyClass } from '../../core/types/model.js';
import { joinedPhases, registerRelease, shareInstance } from '../coordinate.js';
import {
  FIRST,
  type FirstState,
  host,
  type OldDispatcher,
  type OldRegistry,
  SECOND,
  type SecondState,
  settle,
} from './internals.js';

/** Adds to a release before it arrives. */
type Extend<State> = (release: Release, state: State) => void;

/** Calls `then` with a property's value: now, or as it is first set. */
function whenSet<Value>(holder: object, key: PropertyKey, then: (value: Value) => void): void {
  const value = (holder as Record<PropertyKey, Value>)[key];
  if (value) then(value);
  else {
    Object.defineProperty(holder, key, {
      configurable: true,
      set(value) {
        Object.defineProperty(holder, key, { value, writable: true });
        then(value);
      },
    });
  }
}

/** Another copy of the library, of this release or a later one, may have brought it. */
function hasArrived(generation: number): boolean {
  return releases.some((release) => release.generation === generation);
}

/** The part of a release that is made in the same way for 0.1.0 and 0.2.0. */
function commonPart(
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
      settle(registry, shared);
      shared.context?.addInitializer(function (this: unknown) {
        settle(registry, { ...shared, current: this as AnyClass });
      });
    },
  };
}

async function nothing(): Promise<void> {}

export function watchOlderReleases(
  extendFirst?: Extend<FirstState>,
  extendSecond?: Extend<SecondState>,
): void {
  // 0.2.0 has a bridge of its own to 0.1.0. If both are here already, it runs the phases of 0.1.0
  // along with its own, and we must not run them again.
  const bridged = host[FIRST] && host[SECOND] && { check: nothing, init: nothing, end: nothing };

  whenSet<FirstState>(host, FIRST, (state) =>
    whenSet<FirstState['dispatcher']>(state, 'dispatcher', (dispatcher) => {
      if (hasArrived(1)) return;
      const release = commonPart(1, dispatcher, state, bridged);
      release.rollBack = () => dispatcher.release(() => true);
      Object.assign(dispatcher, joinedPhases);
      extendFirst?.(release, state);
      registerRelease(release, state);
    }),
  );

  whenSet<SecondState>(host, SECOND, (state) => {
    // 0.1.0 is hidden while 0.2.0 sets itself up, so that it builds no bridge if it has none yet.
    const hidden = Object.getOwnPropertyDescriptor(host, FIRST) as PropertyDescriptor;
    delete host[FIRST];
    whenSet(state, 'set-up', () => {
      Object.defineProperty(host, FIRST, hidden);
      if (hasArrived(2)) return;
      const {
        dispatcher,
        registry,
        'dispatch hooks': dispatchHooks,
        'registry hooks': registryHooks,
      } = state;
      const release = commonPart(2, dispatcher, registry, dispatchHooks.joined);
      release.rollBack = dispatcher.reset;
      release.onInstance = registryHooks.onInstance;
      registryHooks.onInstance = shareInstance;
      dispatchHooks.joined = joinedPhases;
      extendSecond?.(release, state);
      registerRelease(release, registry);
    });
  });
}
