import type { Release, ValueTables } from '../copies/meeting-place.js';
import { meetingPlace, releases } from '../copies/meeting-place.js';
import { warn } from '../errors/warn.js';
import { joinRuntimes } from './runtimes.js';
import { together } from './together.js';

function warnOnce(): void {
  if (meetingPlace.hasWarned) return;
  meetingPlace.hasWarned = true;
  const versions = releases.map(({ version }) => version).join(' and ');
  warn(
    `releases ${versions} are both loaded. Their phases run together, but their look-ups are apart. \`npm ls attribute-handlers\` shows what to upgrade.`,
  );
}

function catchUp(): void {
  const passed = releases.map((release) => release.phase());
  const furthest = (['end', 'init', 'check'] as const).find((phase) => passed.includes(phase));
  // Not at once: the modules that are loading have yet to make their declarations.
  if (furthest) queueMicrotask(together[furthest]);
}

/** Brings a release to the meeting place. From then on its `tables` are those of the first that came. */
export function arrive(release: Release, tables: ValueTables): void {
  tables.scalars = meetingPlace.scalars ??= tables.scalars;
  tables.wrapped = meetingPlace.wrapped ??= tables.wrapped;
  releases.push(release);
  releases.sort((a, b) => a.generation - b.generation);
  joinRuntimes();
  if (releases.length < 2) return;
  for (const each of releases) each.onCompany?.();
  warnOnce();
  catchUp();
}
