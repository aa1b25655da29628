// The life cycle of all loaded releases as one. The older start first and stop last, as libraries do.

import { meetingPlace, type Release, releases, type Unfinished } from '../copies/meeting-place.js';
import type { AttributeError } from '../errors/attribute-error.js';
import { throwReports } from '../errors/messages.js';
import type { Phase, ResetOptions } from '../types/model.js';

/** Takes each through a step, whatever fails, and reports all failures as one. */
export async function inTurn<Item>(
  phase: Phase,
  items: Item[],
  step: (item: Item) => Promise<void>,
  errors: AttributeError[] = [],
): Promise<void> {
  for (const item of items) await step(item).catch((error) => errors.push(error));
  throwReports(phase, errors);
}

function check(): Promise<void> {
  return inTurn('check', releases, (release) => release.check());
}

function rollBack(release: Release): Promise<void> {
  return release.rollBack?.() ?? release.reset();
}

async function startUp(): Promise<void> {
  await check();
  const started: Release[] = [];
  for (const release of [...releases]) {
    if (release.phase() === 'end') continue;
    const isStarting = release.phase() !== 'init';
    await release
      .init()
      .catch((error) => inTurn('init', isStarting ? started : [], rollBack, [error]));
    if (isStarting) started.unshift(release);
  }
}

async function init(): Promise<void> {
  if (meetingPlace.hold) return meetingPlace.hold.halt();
  if (releases.some((release) => /declare|check/.test(release.phase()))) return startUp();
  // All are asked at once, or this call would answer for what others declare in the meantime.
  const outcomes = await Promise.allSettled(releases.map((release) => release.init()));
  const errors = outcomes.flatMap((outcome) => ('reason' in outcome ? outcome.reason : []));
  throwReports('init', errors);
}

function end(): Promise<void> {
  if (releases.some((release) => release.isInterrupted?.())) {
    for (const release of releases) release.interrupt?.();
  }
  return inTurn('end', releases.toReversed(), (release) => release.end());
}

function reset(options?: ResetOptions): Promise<void> {
  return inTurn('end', releases.toReversed(), (release) => release.reset(options));
}

function endNow(among: Release[] = releases): Unfinished[] {
  return among.toReversed().flatMap((release) => release.endNow());
}

function disposalOf(
  target: object,
  among: Release[] = releases,
): (() => Promise<void>) | undefined {
  const disposals = among.flatMap((release) => release.disposalOf?.(target) ?? []).reverse();
  return disposals[0] && (() => inTurn('end', disposals, (dispose) => dispose()));
}

interface Together {
  check: typeof check;
  init: typeof init;
  end: typeof end;
  reset: typeof reset;
  endNow: typeof endNow;
  disposalOf: typeof disposalOf;
}

export const together: Together = { check, init, end, reset, endNow, disposalOf };
