// Runs the samples of the page on testing, each under the runner that it is for.
import { join } from 'node:path';
import { blocksOf } from '../docs/samples.js';
import { execute, ROOT, writeFiles } from '../support/processes.js';
import { link } from '../support/projects.js';
import { CONFIGS } from './plug-in-hosts.js';
import { jestIn, tool, vitestIn } from './toolchains.js';

const SAMPLES = Object.fromEntries(
  blocksOf('docs/testing.md').map(({ name, code }) => [name, code]),
);

const RUNNERS = {
  uvu(cwd) {
    link(cwd, 'uvu', join(ROOT, 'node_modules/uvu'));
    return execute(process.execPath, [tool('tsx/dist/cli.mjs'), 'uvu.test.ts'], { cwd });
  },
  vitest: (cwd) => vitestIn(cwd, CONFIGS['vite.config.js']),
  jest: jestIn,
};

export async function checkTestRunners(project, report) {
  for (const [runner, start] of Object.entries(RUNNERS)) {
    const [cwd, name] = [join(project, `testing-${runner}`), `${runner}.test.ts`];
    writeFiles(cwd, {
      'package.json': { type: 'module' },
      'tsconfig.json': {
        compilerOptions: { target: 'es2022', module: 'nodenext', isolatedModules: true },
      },
      'cache.ts': SAMPLES['cache.ts'],
      [name]: SAMPLES[name],
    });
    const { status, output } = await start(cwd);
    report(`the sample for ${runner}`, status === 0 && /Passed: +2|2 passed/.test(output), output);
  }
}
