// The plug-in's first rule: generated modules give the same diagnostics and output with it as without.
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { build } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { transform } from '../../lib/plugin/transform.js';
import { projectFor } from '../shapes/toolchains.js';
import { execute, mustExecute, ROOT, writeFiles } from '../support/processes.js';
import { modulesFor } from './modules.js';
import { SUPPORT } from './parts.js';

const COUNT = Number(process.env.MODULES ?? 200);

const MAIN = `import { lines, show } from './log.js';
async function outputOf(path: string): Promise<string[]> {
  try {
    const loaded = await import(path);
    for (const key of Object.keys(loaded)) {
      lines.push(key);
      if (key !== 'job') show(loaded[key]);
    }
  } catch (error) {
    lines.push('throws ' + (error as Error).name);
  }
  return lines.splice(0);
}
const outputs: Record<string, string[]> = {};
for (const name of process.argv.slice(2)) outputs[name] = await outputOf('./' + name + '.js');
console.log(JSON.stringify(outputs));`;

/** Each compiles the whole folder into `out`, and returns its diagnostics. */
const COMPILERS = {
  async tsc(cwd) {
    const tsc = join(ROOT, 'node_modules/.bin/tsc');
    return (await execute(tsc, [], { cwd, timeout: 600_000 })).lines;
  },
  async esbuild(cwd) {
    const entryPoints = ['*.ts', 'plain/*.ts', 'plugged/*.ts'];
    const options = { outdir: 'out', target: 'es2022', keepNames: true, logLevel: 'silent' };
    const { warnings } = await build({ ...options, absWorkingDir: cwd, entryPoints });
    return warnings.map(({ id, location }) => `${location.file}(${location.line},0): ${id}:`);
  },
};

function projectOf(dialect, sources) {
  const cwd = projectFor(dialect, { emitDecoratorMetadata: dialect === 'legacy' });
  writeFiles(cwd, { ...SUPPORT, 'main.ts': MAIN });
  for (const [index, source] of sources.entries()) {
    const file = `plugged/${index}.ts`;
    const { code } = transform(source, join(cwd, file), { hot: index % 2 === 0 });
    writeFiles(cwd, { [`plain/${index}.ts`]: source, [file]: code });
  }
  return cwd;
}

for (const [compiler, compile] of Object.entries(COMPILERS)) {
  for (const dialect of ['standard', 'legacy']) {
    test(`${COUNT} modules on ${compiler}, with ${dialect} decorators`, async () => {
      const sources = modulesFor(dialect, COUNT);
      const cwd = projectOf(dialect, sources);
      const diagnostics = await compile(cwd);
      const names = sources.flatMap((_, index) => [`plain/${index}`, `plugged/${index}`]);
      const { stdout } = await mustExecute(process.execPath, ['out/main.js', ...names], { cwd });
      const outputs = JSON.parse(stdout);
      const resultOf = (name) => ({
        output: outputs[name],
        // The line and the code: columns move.
        diagnostics: diagnostics
          .filter((line) => line.startsWith(`${name}.ts(`))
          .map((line) => /\((\d+),\d+\): (.*?):/.exec(line).slice(1).join(' ')),
      });
      const results = sources.map((source, index) => ({
        source,
        plain: resultOf(`plain/${index}`),
        plugged: resultOf(`plugged/${index}`),
      }));
      const sound = results.filter(
        ({ plain }) => !plain.diagnostics.length && !plain.output.at(-1).startsWith('throws'),
      );
      const differing = results.filter(({ plain, plugged }) => !isDeepStrictEqual(plain, plugged));
      assert.ok(sound.length > COUNT / 2, `only ${sound.length} modules compile and run`);
      assert.equal(differing.slice(0, 1), []);
    });
  }
}

test.run();
