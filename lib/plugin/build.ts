import { existsSync, readFileSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { alreadyCompiled } from './messages.js';
import type { PluginOptions } from './options.js';
import { SOURCE_FILE } from './options.js';
import type { Rewritten } from './transform.js';
import { mayHaveUses, transform } from './transform.js';

const COMPILED_DECORATORS = /_(es|ts_)?[dD]ecorate|_applyDec/;

function lineCount(text: string): number {
  return text.split('\n').length;
}

/** Lines from another compiler's output would be wrong without anyone noticing. */
function refuseCompiled(code: string, file: string): void {
  const isCompiled = COMPILED_DECORATORS.test(code);
  if ((!isCompiled && !mayHaveUses(code)) || !existsSync(file)) return;
  const source = readFileSync(file, 'utf8');
  if (source === code) return;
  const hasMoved =
    (isCompiled && !COMPILED_DECORATORS.test(source)) || lineCount(code) !== lineCount(source);
  if (hasMoved && transform(source, file)) throw alreadyCompiled(file);
}

/** One run of a bundler or a dev server. Each host says what it knows of itself. */
export class Build {
  root: string = process.cwd();
  /** Whether the output is shipped, and so must not have the paths of this machine in it. */
  isBundle = true;
  isDevServer = false;
  hasViteHot = false;
  readonly #hotFiles = new Set<string>();

  constructor(private readonly options: PluginOptions) {}

  transform(code: string, file: string): Rewritten | undefined {
    if (!SOURCE_FILE.test(file) || file.includes('\0')) return undefined;
    refuseCompiled(code, file);
    const root = resolve(this.options.root ?? this.root);
    const shownAs = this.isBundle ? relative(root, file).replaceAll(sep, '/') : resolve(file);
    const hot = this.#hotFiles.has(file) ? 'always' : (this.options.hot ?? this.isDevServer);
    const result = transform(code, file, { shownAs, hot, hasViteHot: this.hasViteHot });
    if (result && hot) this.#hotFiles.add(file);
    return result;
  }
}
