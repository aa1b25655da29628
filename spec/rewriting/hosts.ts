// Builds and runs a project's `main.ts` with the plug-in.
import { join } from 'node:path';
import { build } from 'esbuild';
import attributes from '../../dist/esbuild.js';
import { transform } from '../../lib/plugin/transform.js';
import { projectFor } from '../shapes/toolchains.js';
import { mustExecute, ROOT, writeFiles } from '../support/processes.js';

async function linesOf(cwd, file) {
  const { lines, stderr } = await mustExecute(process.execPath, [file], { cwd });
  // Not enumerable, so that the lines compare as a plain list.
  return Object.defineProperty(lines, 'stderr', { value: stderr });
}

/** Minified, so that a class's name can only have come from the plug-in. */
export async function onEsbuild(dialect, files) {
  const cwd = projectFor(dialect);
  writeFiles(cwd, files);
  await build({
    ...{ absWorkingDir: cwd, entryPoints: ['main.ts'], outfile: 'out.js', logLevel: 'silent' },
    ...{ bundle: true, minify: true, format: 'esm', target: 'es2022', platform: 'node' },
    plugins: [attributes()],
  });
  return linesOf(cwd, 'out.js');
}

/** tsc has no hook, so it is handed the rewritten text, as it is by ts-jest and ts-loader. */
export async function onTscAsCommonJs(dialect, files) {
  const cwd = projectFor(dialect, { emitDecoratorMetadata: dialect === 'legacy' });
  writeFiles(cwd, { 'package.json': { type: 'commonjs' } });
  for (const [name, source] of Object.entries(files))
    writeFiles(cwd, { [name]: transform(source, join(cwd, name))?.code ?? source });
  await mustExecute(join(ROOT, 'node_modules/.bin/tsc'), [], { cwd });
  return linesOf(cwd, 'out/main.js');
}
