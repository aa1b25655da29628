// The operations on all releases that only the Node build has: reset, dispose, exit and interrupt.

import {
  type Release,
  releaseRegistry,
  releases,
  type Unfinished,
} from '../core/release-registry.js';
import type { ResetOptions } from '../core/types/model.js';
import { joinedPhases, runInSequence } from './coordinate.js';

export function resetAll(options?: ResetOptions): Promise<void> {
  return runInSequence('end', releases.toReversed(), (release) => release.reset?.(options));
}

export function endAllNow(among: Release[] = releases): Unfinished[] {
  return among.toReversed().flatMap((release) => release.endNow?.() ?? []);
}

export function disposalInAll(
  target: object,
  among: Release[] = releases,
): (() => Promise<void>) | undefined {
  const disposals = among.flatMap((release) => release.disposalOf?.(target) ?? []).reverse();
  if (!disposals.length) return undefined;
  return () => runInSequence('end', disposals, (dispose) => dispose());
}

export function isAnyInterrupted(): boolean {
  return releases.some((release) => release.isInterrupted?.());
}

export function interruptAll(): void {
  for (const release of releases) release.interrupt?.();
}

/**
 * Adds these operations to `joinedPhases`, and makes its `init` respect the CLI's hold and its
 * `end` respect a signal or a crash.
 */
export function extendJoinedPhases(): void {
  const { init, end } = joinedPhases;
  Object.assign(joinedPhases, {
    init: () => releaseRegistry.hold?.halt() ?? init(),
    end() {
      if (isAnyInterrupted()) interruptAll();
      return end();
    },
    reset: resetAll,
    endNow: endAllNow,
    disposalOf: disposalInAll,
  });
}
