import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { execute, mustExecute, ROOT, scratchFolder, writeFiles } from './processes.js';

const MANIFEST = { 'package.json': { private: true, type: 'module' } };

export function link(folder, name, target) {
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(target, join(folder, 'node_modules', name), 'junction');
}

/** A user's project that is linked to the built package: quick, for tests that are not about packing. */
export function linkedProject(files = {}, prefix = undefined) {
  const folder = scratchFolder(prefix);
  writeFiles(folder, { ...MANIFEST, ...files });
  link(folder, 'attribute-handlers', ROOT);
  for (const name of ['zod', 'tsx', '@types']) link(folder, name, join(ROOT, 'node_modules', name));
  return folder;
}

/** Packs what `npm run build` has left in `dist`. */
export async function packedTarball() {
  const folder = scratchFolder();
  const args = ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder];
  const { lines } = await mustExecute('npm', args);
  return join(folder, lines.at(-1));
}

/** A user's project after `npm install` of these. */
export async function installedProject(...packages) {
  const folder = scratchFolder();
  writeFiles(folder, MANIFEST);
  await mustExecute('npm', ['install', '--prefer-offline', '--no-audit', ...packages], {
    cwd: folder,
  });
  return folder;
}

export function runInProject(folder, file, options = {}) {
  return execute(process.execPath, ['--import', 'tsx', file], { cwd: folder, ...options });
}

/**
 * As `runInProject`, but compiles this one file here, with esbuild as tsx would.
 * Starting tsx takes several times as long as a small program, which adds up where there are hundreds.
 * Without `sourceMaps` it starts sooner still, but places are those of the compiled file.
 */
export async function runCompiled(
  folder,
  file,
  { nodeFlags = [], sourceMaps = true, ...options } = {},
) {
  const outfile = `${file}.mjs`;
  await build({
    absWorkingDir: folder,
    entryPoints: [file],
    outfile,
    target: `node${process.versions.node}`,
    keepNames: true,
    sourcemap: sourceMaps && 'inline',
    logLevel: 'silent',
  });
  const args = [...(sourceMaps ? ['--enable-source-maps'] : []), ...nodeFlags, outfile];
  return execute(process.execPath, args, { cwd: folder, ...options });
}
