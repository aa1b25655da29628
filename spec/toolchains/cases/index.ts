// What is peculiar to one host. Each case gets a folder of its own, and throws if it fails.
import { join } from 'node:path';
import { writeFiles } from '../../support/processes.js';
import { ANGULAR } from './angular.js';
import { BUNDLERS } from './bundlers.js';
import { COMPILERS } from './compilers.js';
import { COVERAGE } from './coverage.js';
import { DEV_SERVERS } from './dev-servers.js';
import { FRAMEWORKS } from './frameworks.js';
import { JEST } from './jest.js';
import { OTHER_LOADERS } from './other-loaders.js';
import { PNPM } from './pnpm.js';
import { REGISTER } from './register.js';
import { TS_NODE } from './ts-node.js';
import { VITE } from './vite.js';
import { WORKERD } from './workerd.js';
import { YARN_PNP } from './yarn.js';

/** The slowest first, so that neither worker is left waiting at the end. */
const GROUPS = {
  frameworks: FRAMEWORKS,
  angular: ANGULAR,
  'dev-servers': DEV_SERVERS,
  jest: JEST,
  pnpm: PNPM,
  'ts-node': TS_NODE,
  'other-loaders': OTHER_LOADERS,
  yarn: YARN_PNP,
  coverage: COVERAGE,
  vite: VITE,
  bundlers: BUNDLERS,
  register: REGISTER,
  compilers: COMPILERS,
  workerd: WORKERD,
};

export async function checkCases(project, report, isPicked) {
  const waiting = Object.entries(GROUPS)
    .filter(([group]) => isPicked(group))
    .flatMap(([, cases]) => Object.entries(cases))
    .entries();
  async function work() {
    for (const [position, [title, check]] of waiting) {
      const cwd = join(project, `case ${position}`);
      writeFiles(cwd, { 'package.json': { type: 'module' } });
      const error = await check(cwd).catch((thrown) => thrown.stack);
      report(title, !error, error);
    }
  }
  await Promise.all([work(), work()]);
}
