// One program without @Package() must give the same trace on every host of the plug-in.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { writeFiles } from '../support/processes.js';
import { HOSTS } from './plug-in-hosts.js';

const PROGRAM = new URL('programs/plugged/', import.meta.url);
const TRACE = [
  'default.render',
  ...['deposit', 'withdraw', 'withdraw', 'Account'].map((symbol) => `Account.${symbol}`),
  'Given.method',
  ...['fib', 'LEXICAL', 'settings', 'box'].map((symbol) => `main.${symbol}`),
];

/** With each line's number written in, and with Windows line ends. */
function sourceOf(name) {
  const lines = readFileSync(new URL(name, PROGRAM), 'utf8').split('\n');
  return lines.map((line, index) => line.replace(/(?<!const )LINE/g, index + 1)).join('\r\n');
}

function prepare(cwd, dialect) {
  const compilerOptions = {
    ...{ target: 'es2022', module: 'nodenext', jsx: 'react', jsxFactory: 'make' },
    experimentalDecorators: dialect === 'legacy',
  };
  writeFiles(cwd, {
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions },
    ...Object.fromEntries(readdirSync(PROGRAM).map((name) => [name, sourceOf(name)])),
  });
}

export async function checkPlugIn(project, report, isPicked) {
  for (const [host, [run, isRelative, isMapped]] of Object.entries(HOSTS)) {
    if (!isPicked(host)) continue;
    const checks = ['standard', 'legacy'].map(async (dialect) => {
      const cwd = join(project, `with ${host} ${dialect}`.replace(/[^\w ]/g, ''));
      prepare(cwd, dialect);
      const { output } = await run(cwd, dialect).catch((error) => ({ output: error.message }));
      const results = JSON.parse(/^RESULTS (.*)$/m.exec(output)?.[1] ?? '{}');
      const expected = {
        dialect,
        trace: TRACE,
        files: ['view.tsx', 'main.ts'].map((name) => (isRelative ? name : join(cwd, name))),
        behaviour: [['balance'], ['db'], 6765, 21, true],
        isStackMapped: isMapped,
      };
      report(
        `the plug-in: ${host}, ${dialect}`,
        isDeepStrictEqual(results, expected),
        output.slice(0, 1500),
      );
    });
    await Promise.all(checks);
  }
}
