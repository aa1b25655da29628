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

export async function runProgram(program, args, options) {
  const line = ['--enable-source-maps', await bundled(program), ...args];
  return execute(process.execPath, line, options);
}

/**
 * Gives a function that adds a test of one scenario of this program. `command` is the scenario's name
 * and its arguments, `exit` a status or a signal, and `stderr` one pattern or several.
 */
export function scenariosOf(program) {
  return (title, command, { steps, lines, exit, stderr = /^$/ }) =>
    test(title, async () => {
      const result = await runProgram(program, command.split(' '), { steps });
      assert.equal(
        { lines: result.lines, exit: result.signal ?? result.status },
        { lines, exit },
        result.stderr,
      );
      for (const pattern of [stderr].flat())
        assert.match(result.stderr, pattern, `${pattern} in: ${result.stderr}`);
    });
}
