import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The path of `name` in `folder`, or else in the nearest parent folder that contains it. */
export function nearestFile(folder: string, name: string): string | undefined {
  const file = join(folder, name);
  if (existsSync(file)) return file;
  return dirname(folder) === folder ? undefined : nearestFile(dirname(folder), name);
}
