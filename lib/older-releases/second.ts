// Presents release 0.2.0 at the meeting place.

import { meetingPlace, type Release, type Runtime, releases } from '../copies/meeting-place.js';
import { arrive } from '../releases/arrive.js';
import { shareInstance } from '../releases/classes.js';
import { together } from '../releases/together.js';
import { endLaterNow, phasesOf, twinsIn, usesOf } from './common.js';
import type { SecondState } from './insides.js';
import { adoptClassIn, shareClassesOf } from './second-classes.js';
import { disposalIn, shareDisposalsOf } from './second-disposal.js';

const HOOKED = ['SIGINT', 'SIGTERM', 'uncaughtException'];

export function presentSecond(state: SecondState, runtime: Runtime): void {
  const { dispatcher, main, registry } = state;
  const { 'dispatch hooks': dispatchHooks, 'registry hooks': registryHooks } = state;
  const twins = twinsIn(main);
  const { check, init, end } = dispatchHooks.joined ?? dispatcher;
  const release: Release = {
    version: '0.2.0',
    generation: 2,
    main,
    runtime,
    ...phasesOf(dispatcher),
    check,
    init,
    end,
    reset: dispatcher.reset,
    ...usesOf(Symbol.for('attribute-handlers.use.2'), registry, twins),
    listensTo: (event) =>
      !!state.process?.shutdown && dispatcher.phase !== 'end' && HOOKED.includes(event),
    disposalOf: (target) => disposalIn(state, twins.find(target) ?? target),
    adoptClass: (shared) => adoptClassIn(state, runtime, shared),
    onInstance: registryHooks.onInstance,
    onCompany() {
      dispatchHooks.hold = meetingPlace.hold;
    },
  };
  dispatchHooks.joined = {
    ...together,
    endNow: () => together.endNow(releases.filter(({ generation }) => generation < 2))[0],
  };
  dispatcher.reset = together.reset;
  registryHooks.onInstance = shareInstance;
  const takeOwed = dispatcher.takeOwed.bind(dispatcher);
  dispatcher.takeOwed = (...list) => {
    // Only its exit hook asks without a list.
    if (!list.length) endLaterNow(release);
    return takeOwed(...list);
  };
  shareClassesOf(state, release);
  shareDisposalsOf(state, release);
  meetingPlace.hold ??= dispatchHooks.hold;
  arrive(release, registry);
}
