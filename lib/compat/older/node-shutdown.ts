// Makes 0.1.0 and 0.2.0 take part in the shutdown of the process.

import { warn } from '../../core/errors.js';
import { cutShort } from '../../core/messages.js';
import { type Release, releases } from '../../core/release-registry.js';
import { endAllNow, interruptAll, isAnyInterrupted } from '../coordinate-in-node.js';
import type { OldDispatcher } from './internals.js';

export function addShutdown(release: Release, dispatcher: OldDispatcher): void {
  // An old release's `run` uses this flag on its own dispatcher only, but a signal concerns all
  // releases.
  Object.defineProperty(dispatcher, 'interrupted', { get: isAnyInterrupted, set: interruptAll });
  release.endNow = () => {
    const unfinished = [dispatcher.awaited];
    const steps = dispatcher.endAll();
    let step = steps.next();
    for (; !step.done; step = steps.next()) unfinished.push(dispatcher.awaited);
    for (const error of step.value) {
      console.error(error);
      process.exitCode ||= 1;
    }
    return unfinished.flatMap((each) => each ?? []);
  };
}

/** Newer releases have to end first, but an old release's exit hook does not know about them. */
export function endNewerReleasesNow({ generation }: Release): void {
  const unfinished = endAllNow(releases.filter((each) => each.generation > generation));
  if (unfinished.length) warn(cutShort(unfinished));
}
