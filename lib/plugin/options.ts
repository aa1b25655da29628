import { callOf } from '../core/location.js';
import { BOOLEAN, checkOptions, NAME, type Rule } from '../core/options.js';
import type { AnyFunction } from '../core/types/model.js';
import { requireTransformPeers } from './peers.js';

type Pattern = string | RegExp;

/** The argument of each bundler's plug-in. */
export interface PluginOptions {
  /** In a bundle, `file` is relative to this. Default: the bundler's root, or the working folder. */
  root?: string;
  /** Globs or regular expressions for the files to look at. Default: all JavaScript and TypeScript. */
  include?: Pattern | Pattern[];
  /** Globs or regular expressions for the files to skip. Default: files in `node_modules`. */
  exclude?: Pattern | Pattern[];
  /** Whether a module that runs again disposes of its old declarations. Default: under a dev server that replaces modules. */
  hot?: boolean;
}

const PATTERNS: Rule = [
  (value) => [value].flat().every((each) => typeof each === 'string' || each instanceof RegExp),
  'a glob or a regular expression, or a list of them',
];

export function checkPluginOptions(callee: AnyFunction, options: PluginOptions): void {
  const rules = { root: NAME, include: PATTERNS, exclude: PATTERNS, hot: BOOLEAN };
  checkOptions(callOf('The attribute-handlers plug-in', callee), options, rules);
  requireTransformPeers();
}
