// The phases of all loaded releases as one. The older start first and stop last, as libraries do.

import { throwReports } from '../core/error-reports.js';
import { type AttributeError, warn } from '../core/errors.js';
import {
  type Phases,
  type Release,
  releaseRegistry,
  releases,
  releasesExcept,
  type SharedClass,
  type ValueTables,
} from '../core/release-registry.js';
import type { AnyClass, Phase } from '../core/types/model.js';

/** Takes each through a step, whatever fails, and reports all failures as one. */
export async function runInSequence<Item>(
  phase: Phase,
  items: Item[],
  step: (item: Item) => Promise<void> | undefined,
  errors: AttributeError[] = [],
): Promise<void> {
  for (const item of items) await step(item)?.catch((error) => errors.push(error));
  throwReports(phase, errors);
}

async function startUp(): Promise<void> {
  await joinedPhases.check();
  const started: Release[] = [];
  const rollBack = (release: Release): Promise<void> => (release.rollBack ?? release.end)();
  for (const release of [...releases]) {
    const isStarting = release.phase() !== 'init';
    // If it had started before, only a late declaration has failed, and that rolls nobody back.
    const toRollBack = isStarting ? started : [];
    await release.init().catch((error) => runInSequence('init', toRollBack, rollBack, [error]));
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
export const joinedPhases: Phases = {
  check: () => runInSequence('check', releases, (release) => release.check()),
  init: () =>
    releases.some((release) => /declare|check/.test(release.phase())) ? startUp() : startLate(),
  end: () => runInSequence('end', releases.toReversed(), (release) => release.end()),
};

/** Brings a release to the meeting place. From then on its `tables` are those of the first that came. */
export function registerRelease(release: Release, tables: ValueTables): void {
  tables.scalars = releaseRegistry.scalars ??= tables.scalars;
  tables.wrapped = releaseRegistry.wrapped ??= tables.wrapped;
  if (releases.push(release) < 2) return;
  releases.sort((a, b) => a.generation - b.generation);
  for (const release of releases) release.onCompany?.();

  if (!releaseRegistry.hasWarned) {
    releaseRegistry.hasWarned = true;
    const versions = releases.map((release) => release.version).join(' and ');
    warn(`releases ${versions} are both loaded. ${releaseRegistry.limits}`);
  }

  const furthest = (['end', 'init', 'check'] as const).find((phase) =>
    releases.some((release) => release.phase() === phase),
  );
  // Whoever is behind catches up, once the modules that are loading have made their declarations.
  if (furthest) queueMicrotask(joinedPhases[furthest]);
}

// A class may have the attributes of several releases on its members, and one `@Package()` for all.

/** Tells releases of a class, and returns what they have put in its place. */
export function offerClass(shared: SharedClass, among: Release[] = releases): AnyClass {
  for (const release of among) shared.current = release.adoptClass?.(shared) ?? shared.current;
  return shared.current;
}

/**
 * Offers a class to all releases but `from`. They adopt it by applying their own `@Package()`, which
 * would offer it all over again, so such a nested call does nothing.
 */
export function shareClass(from: Release, shared: SharedClass): AnyClass {
  if (releaseRegistry.isSharingClass) return shared.current;
  releaseRegistry.isSharingClass = true;
  try {
    const others = releasesExcept(from);
    // Twice, so that the first learns of a stand-in that the last has made.
    return offerClass(shared, [...others, ...others]);
  } finally {
    releaseRegistry.isSharingClass = false;
  }
}

/** A class has one stand-in, so the release that made it tells the others of each instance. */
export function shareInstance(instance: object, owner: AnyClass): void {
  for (const release of releases) release.onInstance?.(instance, owner);
}
