import { cpSync, existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mustExecute, ROOT, scratchFolder, writeFiles } from '../support/processes.js';
import { link, packedTarball } from '../support/projects.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const tool = (path) => here(`node_modules/${path}`);

// The neighbours are found one folder up, and the packed package is installed beside the projects.
const outer = scratchFolder('attribute-handlers-');
symlinkSync(tool(''), join(outer, 'node_modules'), 'junction');
const home = join(outer, 'projects');
writeFiles(home, { 'package.json': { private: true } });
await mustExecute('npm', ['install', '--prefer-offline', '--no-audit', await packedTarball()], {
  cwd: home,
});

for (const name of ['unplugin', 'oxc-parser', 'magic-string', 'esbuild'])
  link(home, name, join(ROOT, 'node_modules', name));

/** A project of these files. If `projects/` has a folder of that name, it starts as a copy. */
export function project(name, files = {}) {
  const folder = join(home, name);
  const template = here(`projects/${name}`);
  if (existsSync(template)) cpSync(template, folder, { recursive: true });
  writeFiles(folder, files);
  return folder;
}

export function compile(cwd) {
  return mustExecute(process.execPath, [tool('typescript/bin/tsc'), '-p', '.'], { cwd });
}
