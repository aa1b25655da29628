import type { Release, ValueTables } from '../copies/meeting-place.js';
import { meetingPlace, releases } from '../copies/meeting-place.js';
import { warn } from '../errors/warn.js';
import { together } from './together.js';

/** Brings a release to the meeting place. From then on its `tables` are those of the first that came. */
export function arrive(release: Release, tables: ValueTables): void {
  tables.scalars = meetingPlace.scalars ??= tables.scalars;
  tables.wrapped = meetingPlace.wrapped ??= tables.wrapped;
  if (releases.push(release) < 2) return;
  releases.sort((a, b) => a.generation - b.generation);
  for (const release of releases) release.onCompany?.();

  if (!meetingPlace.hasWarned) {
    meetingPlace.hasWarned = true;
    const versions = releases.map((release) => release.version).join(' and ');
    warn(`releases ${versions} are both loaded. ${meetingPlace.limits}`);
  }

  const furthest = (['end', 'init', 'check'] as const).find((phase) =>
    releases.some((release) => release.phase() === phase),
  );
  // Whoever is behind catches up, once the modules that are loading have made their declarations.
  if (furthest) queueMicrotask(together[furthest]);
}
