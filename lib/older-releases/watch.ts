// Releases 0.1.0 and 0.2.0 know nothing of the meeting place, so this folder brings them there.

import { meetingPlace, releases } from '../copies/meeting-place.js';
import { RUNTIME } from '../injected/key.js';
import { presentFirst } from './first.js';
import type { FirstState, SecondState } from './insides.js';
import { presentSecond } from './second.js';

const FIRST: unique symbol = Symbol.for('attribute-handlers.state.1');
const SECOND: unique symbol = Symbol.for('attribute-handlers.state.2');
const host = globalThis as { [FIRST]?: FirstState | undefined; [SECOND]?: SecondState };

/** Calls `then` with a property's value: now, or as it is first set. */
function whenSet<Value>(holder: object, key: PropertyKey, then: (value: Value) => void): void {
  const value = Reflect.get(holder, key);
  if (value) then(value);
  else {
    Object.defineProperty(holder, key, {
      configurable: true,
      set(given) {
        Object.defineProperty(holder, key, { value: given, writable: true });
        then(given);
      },
    });
  }
}

/** A later release may have brought it already. */
function isPresent(generation: number): boolean {
  return releases.some((release) => release.generation === generation);
}

function watchFirst(isBridged = false): void {
  whenSet<FirstState>(host, FIRST, (state) =>
    whenSet(state, 'dispatcher', () => isPresent(1) || presentFirst(state, isBridged)),
  );
}

/** 0.2.0 has a bridge of its own to 0.1.0, which must not find it, now or later. */
function watchSecond(state: SecondState): void {
  const first = host[FIRST];
  const offered = Reflect.get(host, RUNTIME);
  delete host[FIRST];
  whenSet(state, 'set-up', () => {
    delete host[FIRST];
    if (first) host[FIRST] = first;
    else watchFirst();
    if (isPresent(2)) return;
    // It has put its own runtime for the plug-in in the place of the one that files have kept.
    const runtime = { ...Reflect.get(host, RUNTIME) };
    if (offered) Reflect.set(host, RUNTIME, offered);
    presentSecond(state, runtime);
  });
}

export function watchOlderReleases(): void {
  // If both came before any later release, that bridge is in place, and has given the warning.
  const isBridged = !!(host[FIRST] && host[SECOND]);
  meetingPlace.hasWarned ||= isBridged;
  whenSet(host, SECOND, watchSecond);
  watchFirst(isBridged);
}
