import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, ROOT, scratchFolder } from '../support/processes.js';

/** What the database of `programs/parts.ts` prints. */
export const OPENED = 'database opened';
export const CLOSING = 'database closing';
export const CLOSED = [CLOSING, 'database closed'];

const bundles = scratchFolder();

/** Each program is run many times, and a bundle starts several times faster than sources under tsx. */
async function bundled(program) {
  const outfile = join(bundles, `${program}.mjs`);
  if (existsSync(outfile)) return outfile;
  await build({
    entryPoints: [join(ROOT, 'spec/process/programs', `${program}.ts`)],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'es2022',
    keepNames: true,
    sourcemap: true,
    sourcesContent: false,
  });
  return outfile;
}

/** Reading the source map nearly doubles the cost of a run, so `sourceMaps` is for tests of places. */
export async function runProgram(program, args, { sourceMaps = false, ...options } = {}) {
  const flags = sourceMaps ? ['--enable-source-maps'] : [];
  return execute(process.execPath, [...flags, await bundled(program), ...args], options);
}

const namesSourceFile = (pattern) => String(pattern).includes('.ts');

/**
 * Gives a function that adds a test of one scenario of this program. `command` is the scenario's name
 * and its arguments, `exit` a status or a signal, and `stderr` one pattern or several.
 */
export function scenariosOf(program) {
  return (title, command, { steps, lines, exit, stderr = /^$/ }) =>
    test(title, async () => {
      const patterns = [stderr].flat();
      const sourceMaps = patterns.some(namesSourceFile);
      const result = await runProgram(program, command.split(' '), { steps, sourceMaps });
      assert.equal(
        { lines: result.lines, exit: result.signal ?? result.status },
        { lines, exit },
        result.stderr,
      );
      for (const pattern of patterns)
        assert.match(result.stderr, pattern, `${pattern} in: ${result.stderr}`);
    });
}
