import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The path of `name` in this folder, or in the nearest above it that has one. */
export function nearestFile(folder: string, name: string): string | undefined {
  const file = join(folder, name);
  if (existsSync(file)) return file;
  return dirname(folder) === folder ? undefined : nearestFile(dirname(folder), name);
}
