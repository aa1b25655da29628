import { existsSync, readFileSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { COMPONENT_FILE, transformComponent } from './components.js';
import { HELPER_PREFIX } from './helpers.js';
import { alreadyCompiled } from './messages.js';
import type { PluginOptions } from './options.js';
import { fileFilter, fileOf, relativeTo, SOURCE_FILE, scriptFilter } from './paths.js';
import { mayHaveUses } from './quick-test.js';
import { type Rewritten, transform } from './transform.js';

const COMPILED_DECORATORS = /_(es|ts_)?[dD]ecorate|_applyDec/;

function lineCount(text: string): number {
  return text.split('\n').length;
}

function readIfExists(file: string): string | undefined {
  return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
}

/**
 * Whether another tool has compiled `code` or moved its lines, so that the line numbers written
 * into it would be silently wrong. False if the file needs no rewriting.
 */
export function isAlreadyCompiled(code: string, file: string): boolean {
  const isCompiled = COMPILED_DECORATORS.test(code);
  if ((!isCompiled && !mayHaveUses(code, file)) || code.includes(HELPER_PREFIX)) return false;
  const source = readIfExists(file) ?? code;
  if (source === code) return false;
  const differs =
    (isCompiled && !COMPILED_DECORATORS.test(source)) || lineCount(code) !== lineCount(source);
  return differs && !!transform(source, file);
}

/** Whether the id is that of a component's script, such as `Shop.vue?vue&type=script&lang.ts`. */
function isComponentScript(id: string): boolean {
  return SOURCE_FILE.test(id) && !SOURCE_FILE.test(fileOf(id));
}

/** One run of a bundler or a dev server. The host's adapter sets the public fields. */
export class Build {
  root: string = process.cwd();
  /** Whether the output is shipped, and so must not contain absolute paths. */
  isBundle = true;
  isDevServer = false;
  hasViteHot = false;
  /** Whether the host passes a Vue file as it is written. */
  seesComponents = false;
  /** Makes the error for a file that another plug-in has already compiled. */
  wrongOrderError = alreadyCompiled;
  readonly isIncluded: (file: string) => boolean;
  readonly #isScriptIncluded: (file: string, language: string) => boolean;
  /** The files rewritten for hot reload so far, which may have old declarations to dispose of. */
  readonly #hotFiles = new Set<string>();

  constructor(private readonly options: PluginOptions) {
    this.isIncluded = fileFilter(options);
    this.#isScriptIncluded = scriptFilter(options);
  }

  shouldTransform(id: string): boolean {
    const file = fileOf(id);
    if (COMPONENT_FILE.test(id)) return this.seesComponents;
    if (isComponentScript(id)) return this.#isScriptIncluded(file, extname(id).slice(1));
    return SOURCE_FILE.test(file) && this.isIncluded(file);
  }

  transform(code: string, id: string): Rewritten | undefined {
    if (!this.shouldTransform(id)) return undefined;
    const file = fileOf(id);
    const root = resolve(this.options.root ?? this.root);
    const shownAs = this.isBundle ? relativeTo(root, file) : resolve(file);
    if (COMPONENT_FILE.test(id))
      return transformComponent(code, file, shownAs, (each) => this.#isScriptIncluded(file, each));
    if (isComponentScript(id))
      return transform(code, file + extname(id), { shownAs, classesOnly: true });
    // An id with a query may be the module itself, as for a worker, or generated code, as for
    // `?raw`.
    if (file !== id && code !== readIfExists(file)) return undefined;
    if (isAlreadyCompiled(code, file)) throw this.wrongOrderError(file);
    const hot = this.#hotFiles.has(file) ? 'always' : (this.options.hot ?? this.isDevServer);
    const result = transform(code, file, { shownAs, hot, hasViteHot: this.hasViteHot });
    if (result && hot) this.#hotFiles.add(file);
    return result;
  }
}
