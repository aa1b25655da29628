// `compat/` makes different releases of the library work together in one program. It imports only
// from `core/`, and calls each release through the release registry.
// This file runs their phases together. Older releases start first and stop last, as libraries do.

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
import { deliver, gather } from '../core/undelivered.js';

/**
 * Runs `step` for each item in turn, even after a failure, and then throws one report for all
 * failures.
 */
export async function runInSequence<Item>(
  phase: Phase,
  items: Item[],
  step: (item: Item) => Promise<void> | undefined,
  earlierErrors: AttributeError[] = [],
): Promise<void> {
  const errors: AttributeError[] = [];
  gather(errors, earlierErrors);
  for (const item of items) await step(item)?.catch((error) => gather(errors, [error]));
  throwReports(phase, deliver(errors));
}

async function startUp(): Promise<void> {
  await joinedPhases.check();
  const started: Release[] = [];
  const rollBack = (release: Release): Promise<void> => (release.rollBack ?? release.end)();
  for (const release of [...releases]) {
    const isStarting = release.phase() !== 'init';
    // If the release had already started, only a late declaration failed, so nothing is rolled
    // back.
    const toRollBack = isStarting ? started : [];
    await release.init().catch((error) => runInSequence('init', toRollBack, rollBack, [error]));
    if (isStarting) started.unshift(release);
  }
}

/**
 * Calls every release's `init` at once. If they ran in sequence, a later release would also pick up
 * what other callers declared during the wait, and this caller would get their errors.
 */
async function startLate(): Promise<void> {
  const errors: AttributeError[] = [];
  await Promise.all(
    releases.map((release) => release.init().catch((error) => gather(errors, [error]))),
  );
  throwReports('init', deliver(errors));
}

/**
 * The phases of all releases together. The Node build extends this object (`extendJoinedPhases`)
 * before any release receives it.
 */
export const joinedPhases: Phases = {
  check: () => runInSequence('check', releases, (release) => release.check()),
  init: () =>
    releases.some((release) => /declare|check/.test(release.phase())) ? startUp() : startLate(),
  end: () => runInSequence('end', releases.toReversed(), (release) => release.end()),
};

/**
 * Adds a release to the release registry, and points its `tables` at the tables of the first
 * release that registered.
 */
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
  // Releases in an earlier phase catch up, after the modules now loading have made their
  // declarations.
  if (furthest) queueMicrotask(joinedPhases[furthest]);
}

/**
 * Offers a class to releases, and returns their replacement or the class itself. One `@Package()`
 * has to serve all releases, because a class's members may have attributes from several.
 */
export function offerClass(shared: SharedClass, among: Release[] = releases): AnyClass {
  for (const release of among) shared.current = release.adoptClass?.(shared) ?? shared.current;
  return shared.current;
}

/**
 * Offers a class to all releases except `from`. Each adopts the class by applying its own
 * `@Package()`, which would share the class again, so a nested call does nothing.
 */
export function shareClass(from: Release, shared: SharedClass): AnyClass {
  if (releaseRegistry.isSharingClass) return shared.current;
  releaseRegistry.isSharingClass = true;
  try {
    const others = releasesExcept(from);
    // Twice, so that the first release learns of a wrapper class that the last release made.
    return offerClass(shared, [...others, ...others]);
  } finally {
    releaseRegistry.isSharingClass = false;
  }
}

/**
 * A class has only one wrapper class, so the release that made it reports each instance to all
 * releases.
 */
export function shareInstance(instance: object, owner: AnyClass): void {
  for (const release of releases) release.onInstance?.(instance, owner);
}
