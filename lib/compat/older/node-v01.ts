// What the Node build adds to the adapter for release 0.1.0.

import { type Release, releaseRegistry } from '../../core/release-registry.js';
import type { V01State } from './internals.js';
import { addShutdown, endNewerReleasesNow } from './node-shutdown.js';
import { addV01Uses } from './uses.js';

export function extendV01(release: Release, state: V01State): void {
  addV01Uses(release, state);
  addShutdown(release, state.dispatcher);
  const { started } = state.dispatcher;
  const splice = started.splice.bind(started);
  started.splice = (...range) => {
    // Only the exit hook of 0.1.0 calls `splice(0)`, so this is how we learn that the process is exiting.
    if (range.length < 2) endNewerReleasesNow(release);
    return splice(...range);
  };

  releaseRegistry.hold ??= state.inspection;
  release.onCompany = () => {
    if (!releaseRegistry.hold) return;
    state.inspection ??= { ...releaseRegistry.hold, dispatchers: [] };
    state.watchingExit = true;
  };
}
