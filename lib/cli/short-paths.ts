import { sep } from 'node:path';

// Taken now, in case a loaded module changes folder.
export const START_FOLDER = process.cwd();
const PREFIX = START_FOLDER.endsWith(sep) ? START_FOLDER : START_FOLDER + sep;

export function shortPath(file: string): string {
  return file.startsWith(PREFIX) ? file.slice(PREFIX.length) : file;
}

/** Shortens the `file:line` that a message starts with, and any `(file:line)` in it. */
export function withShortPlaces(message: string): string {
  return shortPath(message).replace(/(?<= \()[^\n]*?:\d+(?=\))/g, shortPath);
}
