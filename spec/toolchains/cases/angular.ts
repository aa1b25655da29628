import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { mustExecute, writeFiles } from '../../support/processes.js';
import { link } from '../../support/projects.js';
import { NEWEST_NODE, tool } from '../toolchains.js';

const APP = readFileSync(new URL('../angular/app.ts', import.meta.url), 'utf8');
const HOOKED = ['Cart', 'CartModule', 'Clock', 'Heir', 'Loud', 'Panel', 'Store', 'Theme'];

/** Without `ngc`, Angular compiles each class just in time. */
async function render(cwd, compiler, experimentalDecorators) {
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    skipLibCheck: true,
    rootDir: '.',
    outDir: 'out',
    experimentalDecorators,
  };
  link(cwd, '@angular', tool('@angular'));
  writeFiles(cwd, { 'tsconfig.json': { compilerOptions, files: ['app.ts'] }, 'app.ts': APP });
  const command = tool(`../angular/node_modules/.bin/${compiler}`);
  await mustExecute(NEWEST_NODE, [command, '-p', '.'], { cwd, timeout: 300_000 });
  const { stdout, stderr } = await mustExecute(NEWEST_NODE, ['out/app.js'], { cwd });
  assert.equal(stderr, '');
  return JSON.parse(stdout.trim().split('\n').at(-1));
}

function assertWorks({ found, started, rendered }, unseen = []) {
  const missed = Object.keys(found).filter((key) => !found[key]);
  assert.deepEqual(
    { missed, started, rendered },
    { missed: unseen, started: HOOKED, rendered: true },
  );
}

export const ANGULAR = {
  async 'Angular: ngc finds and makes replaced classes, under legacy decorators'(cwd) {
    assertWorks(await render(cwd, 'ngc', true));
  },

  async 'Angular: ngc finds and makes replaced classes, under standard decorators'(cwd) {
    assertWorks(await render(cwd, 'ngc', false));
  },

  async 'Angular: so does the just-in-time compiler, whose viewChild() needs a build step'(cwd) {
    assertWorks(await render(cwd, 'tsc', true), ['viewChild']);
  },
};
