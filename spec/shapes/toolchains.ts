// Compiles and runs all shapes at once, in one process for each set-up.
import { join } from 'node:path';
import { transform } from '../../lib/plugin/transform.js';
import { read } from '../docs/samples.js';
import { execute, mustExecute, ROOT, writeFiles } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';
import { modulesOf, shapesFor } from './shapes.js';

export const SET_UPS = ['tsc', 'tsx'].flatMap((compiler) =>
  ['standard', 'legacy'].flatMap((dialect) =>
    [false, true].map((hasPlugIn) => ({
      compiler,
      dialect,
      hasPlugIn,
      name: `${compiler} ${dialect}${hasPlugIn ? ' with the plug-in' : ''}`,
    })),
  ),
);

export function projectFor(dialect, moreOptions = {}) {
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    lib: ['es2023', 'esnext.decorators'],
    types: ['node'],
    strict: true,
    skipLibCheck: true,
    rootDir: '.',
    outDir: 'out',
    experimentalDecorators: dialect === 'legacy',
    ...moreOptions,
  };
  return linkedProject({ 'tsconfig.json': { compilerOptions } });
}

/** What each module showed, by its name, and the lines in which tsc complained. */
export async function runShapes({ compiler, dialect, hasPlugIn }) {
  const cwd = projectFor(dialect);
  for (const file of ['main.ts', 'probes.ts'])
    writeFiles(cwd, { [file]: read(`spec/shapes/program/${file}`) });
  const modules = shapesFor(dialect).flatMap(modulesOf);
  for (const [name, source] of modules) {
    // tsc has no hook, so it is handed the rewritten text, as it is by ts-jest and ts-loader.
    const rewritten = compiler === 'tsc' && hasPlugIn && transform(source, join(cwd, `${name}.ts`));
    writeFiles(cwd, { [`${name}.ts`]: rewritten?.code ?? source });
  }
  const compiled =
    compiler === 'tsc' &&
    (await execute(join(ROOT, 'node_modules/.bin/tsc'), [], { cwd, timeout: 600_000 }));
  const plugIn = hasPlugIn ? ['--import', 'attribute-handlers/register'] : [];
  const start = compiled ? ['out/main.js'] : ['--import', 'tsx', ...plugIn, 'main.ts'];
  const names = modules.map(([name]) => name);
  const { stdout } = await mustExecute(process.execPath, [...start, ...names], { cwd });
  return { results: JSON.parse(stdout), complaints: compiled ? compiled.lines : [] };
}
