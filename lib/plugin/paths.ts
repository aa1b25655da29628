// Module ids and file paths. `path` is a parameter so that Windows paths can be tested anywhere.

import ownPath, { type PlatformPath } from 'node:path';
import picomatch from 'picomatch';
import type { PluginOptions } from './options.js';

export const SOURCE_FILE = /(?<!\.d)\.[cm]?[jt]sx?$/;
export const IN_NODE_MODULES = /[/\\]node_modules[/\\]/;

/** A bundler's module id without its query. The `?` in a Windows long path is not a query. */
export function fileOf(id: string): string {
  return id.replace(/(?<!^[/\\]{2})\?.*/, '');
}

function withSlashes(file: string, path: PlatformPath): string {
  return file.replaceAll(path.sep, '/');
}

/** The path that a bundle shows for a file: relative, with forward slashes on every system. */
export function relativeTo(root: string, file: string, path = ownPath): string {
  return withSlashes(path.relative(root, file), path);
}

/** Makes the filter for `include` and `exclude`. A glob is absolute, or relative to `folder`. */
export function fileFilter(
  { include = SOURCE_FILE, exclude = IN_NODE_MODULES }: PluginOptions,
  folder = process.cwd(),
  path = ownPath,
): (file: string) => boolean {
  function matcherOf(pattern: string | RegExp): (file: string) => boolean {
    if (typeof pattern !== 'string') {
      return (file) => [file, withSlashes(file, path)].some((each) => each.search(pattern) >= 0);
    }
    const glob = withSlashes(pattern, path);
    const matches = picomatch(glob, { dot: true });
    // A glob such as `../../packages/**` can lead back into `folder`, whose files have no `..` in
    // their relative paths. So it is also matched from the folder that it starts in.
    const [upwards = ''] = /^(\.\.\/)+(?=.)/.exec(glob) ?? [];
    const start = path.resolve(folder, upwards);
    const matchesFromStart = picomatch(glob.slice(upwards.length), { dot: true });
    return (file) =>
      matches(withSlashes(file, path)) ||
      matches(relativeTo(folder, file, path)) ||
      matchesFromStart(relativeTo(start, file, path));
  }
  const included = [include].flat().map(matcherOf);
  const excluded = [exclude].flat().map(matcherOf);
  return (file) =>
    !file.includes('\0') &&
    (!included.length || included.some((matches) => matches(file))) &&
    !excluded.some((matches) => matches(file));
}

/**
 * Makes the filter for a script in a component's file. `include` may name the file, or only the
 * script's language, which a bundler puts at the end of the query.
 */
export function scriptFilter(options: PluginOptions): (file: string, language: string) => boolean {
  const isIncluded = fileFilter(options);
  const isNotExcluded = fileFilter({ ...options, include: [] });
  return (file, language) =>
    isNotExcluded(file) && (isIncluded(file) || isIncluded(`${file}?lang.${language}`));
}
