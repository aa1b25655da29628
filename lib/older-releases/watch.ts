// Releases 0.1.0 and 0.2.0 know nothing of the meeting place, so this brings them there.

import { type Phases, type Release, releases } from '../copies/meeting-place.js';
import { arrive } from '../releases/arrive.js';
import { shareInstance } from '../releases/classes.js';
import { together } from '../releases/together.js';
import type { AnyClass } from '../types/model.js';
import type { FirstState, OldDispatcher, OldRegistry, SecondState } from './insides.js';
import { FIRST, host, SECOND } from './insides.js';
import { settle } from './settle.js';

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

/** Makes a release of what both have, and has `finish` add the rest. */
function present(
  generation: number,
  dispatcher: OldDispatcher,
  phases: Phases,
  registry: OldRegistry,
  finish: (release: Release) => void,
): void {
  // A later release may have brought it already.
  if (releases.some((release) => release.generation === generation)) return;
  const release: Release = {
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
  finish(release);
  arrive(release, registry);
}

async function nothing(): Promise<void> {}

export function watchOlderReleases(
  extendFirst?: Extend<FirstState>,
  extendSecond?: Extend<SecondState>,
): void {
  // If both are here already, 0.2.0 runs the phases of 0.1.0 along with its own.
  const bridged = host[FIRST] && host[SECOND] && { check: nothing, init: nothing, end: nothing };

  whenSet<FirstState>(host, FIRST, (state) =>
    whenSet<FirstState['dispatcher']>(state, 'dispatcher', (dispatcher) =>
      present(1, dispatcher, bridged ?? dispatcher, state, (release) => {
        release.rollBack = () => dispatcher.release(() => true);
        Object.assign(dispatcher, together);
        extendFirst?.(release, state);
      }),
    ),
  );

  whenSet<SecondState>(host, SECOND, (state) => {
    // Otherwise that bridge must not find 0.1.0, now or later.
    const hidden = Object.getOwnPropertyDescriptor(host, FIRST) as PropertyDescriptor;
    delete host[FIRST];
    whenSet(state, 'set-up', () => {
      Object.defineProperty(host, FIRST, hidden);
      const { dispatcher } = state;
      present(
        2,
        dispatcher,
        state['dispatch hooks'].joined ?? dispatcher,
        state.registry,
        (release) => {
          release.rollBack = dispatcher.reset;
          release.onInstance = state['registry hooks'].onInstance;
          state['registry hooks'].onInstance = shareInstance;
          state['dispatch hooks'].joined = together;
          extendSecond?.(release, state);
        },
      );
    });
  });
}
