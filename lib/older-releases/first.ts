// Presents release 0.1.0 at the meeting place.

import { meetingPlace, type Release } from '../copies/meeting-place.js';
import { arrive } from '../releases/arrive.js';
import { together } from '../releases/together.js';
import type { AnyClass } from '../types/model.js';
import { endLaterNow, phasesOf, settle, twinsIn, usesOf } from './common.js';
import type { FirstState } from './insides.js';

async function nothing(): Promise<void> {}

/** `isBridged`: 0.2.0 came before this release did, and runs the phases of 0.1.0 along with its own. */
export function presentFirst(state: FirstState, isBridged: boolean): void {
  const { dispatcher, main } = state;
  const release: Release = {
    version: '0.1.0',
    generation: 1,
    main,
    ...phasesOf(dispatcher),
    ...(isBridged && { check: nothing, init: nothing, end: nothing }),
    ...usesOf(Symbol.for('attribute-handlers.use'), state, twinsIn(main)),
    reset: nothing,
    rollBack: () => dispatcher.release(() => true),
    adoptClass(shared) {
      settle(state, shared);
      shared.context?.addInitializer(function (this: unknown) {
        settle(state, { ...shared, current: this as AnyClass });
      });
      return shared.current;
    },
    onCompany() {
      if (!meetingPlace.hold) return;
      state.inspection ??= { ...meetingPlace.hold, dispatchers: [] };
      state.watchingExit = true;
    },
  };
  const { check, init, end } = together;
  Object.assign(dispatcher, { check, init, end });
  const { started } = dispatcher;
  const splice = started.splice.bind(started);
  started.splice = (...range) => {
    // Only its exit hook takes them all at once.
    if (range.length < 2) endLaterNow(release);
    return splice(...range);
  };
  meetingPlace.hold ??= state.inspection;
  arrive(release, state);
}
