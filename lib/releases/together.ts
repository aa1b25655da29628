// The phases of all loaded releases as one. The older start first and stop last, as libraries do.

import { type Phases, type Release, releases } from '../copies/meeting-place.js';
import type { AttributeError } from '../errors/attribute-error.js';
import { throwReports } from '../errors/messages.js';
import type { Phase } from '../types/model.js';

/** Takes each through a step, whatever fails, and reports all failures as one. */
export async function inTurn<Item>(
  phase: Phase,
  items: Item[],
  step: (item: Item) => Promise<void> | undefined,
  errors: AttributeError[] = [],
): Promise<void> {
  for (const item of items) await step(item)?.catch((error) => errors.push(error));
  throwReports(phase, errors);
}

async function startUp(): Promise<void> {
  await together.check();
  const started: Release[] = [];
  const rollBack = (release: Release): Promise<void> => (release.rollBack ?? release.end)();
  for (const release of [...releases]) {
    const isStarting = release.phase() !== 'init';
    // If it had started before, only a late declaration has failed, and that rolls nobody back.
    const toRollBack = isStarting ? started : [];
    await release.init().catch((error) => inTurn('init', toRollBack, rollBack, [error]));
    if (isStarting) started.unshift(release);
  }
}

/**
 * Calls every release's `init` at once. In turn, a later one would also take in what other callers
 * have declared during the wait, and this caller would get their errors.
 */
async function startLate(): Promise<void> {
  const errors: AttributeError[] = [];
  await Promise.all(releases.map((release) => release.init().catch((error) => errors.push(error))));
  throwReports('init', errors);
}

/** A build with a process adds to this object, before any release is given it. */
export const together: Phases = {
  check: () => inTurn('check', releases, (release) => release.check()),
  init: () =>
    releases.some((release) => /declare|check/.test(release.phase())) ? startUp() : startLate(),
  end: () => inTurn('end', releases.toReversed(), (release) => release.end()),
};
