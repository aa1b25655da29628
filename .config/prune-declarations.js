import { execSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';

/** Deletes each declaration in `folder` that none of `entries` reaches, and its map. */
export function pruneDeclarations(folder, entries) {
  const command = `tsc --ignoreConfig --listFilesOnly --module nodenext ${entries.join(' ')}`;
  const listed = execSync(command, { encoding: 'utf8' }).trim().split(/\r?\n/);
  const reached = new Set(listed.map((file) => resolve(file)));
  for (const name of readdirSync(folder, { recursive: true })) {
    const file = resolve(folder, name);
    if (!name.endsWith('.d.ts') || reached.has(file)) continue;
    rmSync(file);
    rmSync(`${file}.map`);
  }
}
