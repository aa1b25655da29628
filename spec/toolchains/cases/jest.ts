import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mustExecute, writeFiles } from '../../support/processes.js';
import { link } from '../../support/projects.js';
import { neighbour } from '../toolchains.js';
import { HOOKED_TEST, LEGACY, TELLS_DIALECT, WITH_REFERENCES } from './shared.js';

function jest(cwd, transformer, ...flags) {
  const config = { transform: { '\\.ts$': transformer }, cacheDirectory: join(cwd, '.cache') };
  writeFiles(cwd, { 'package.json': { jest: config } });
  return mustExecute(process.execPath, [neighbour('jest/bin/jest.js'), ...flags], { cwd });
}

const COVERED = `import { ATTR } from 'attribute-handlers';
const Tag = ATTR({ name: 'Tag', phases: [] });
export class Sign {
  static make() { return new Sign(); }
  @Tag() of(value: number) { return value < 0 ? -1 : 1; }
  unused() { return 0; }
}
Tag()([]);`;

function coverage(compilerOptions) {
  return async (cwd) => {
    link(cwd, 'ts-jest', neighbour('ts-jest'));
    writeFiles(cwd, {
      'tsconfig.json': { compilerOptions: { ...compilerOptions, isolatedModules: true } },
      'sign.ts': COVERED,
      'sign.test.js': `test('signs', () => {
        const sign = require('./sign.ts').Sign.make();
        expect([sign.of(-2), sign.of(2)]).toEqual([-1, 1]);
      });`,
    });
    const totals = [];
    for (const transformer of ['ts-jest', 'attribute-handlers/jest']) {
      await jest(cwd, transformer, '--coverage', '--coverageReporters=json-summary');
      const summary = readFileSync(join(cwd, 'coverage/coverage-summary.json'), 'utf8');
      totals.push(JSON.parse(summary).total);
    }
    assert.equal(totals[0].branches.pct, 100);
    assert.deepEqual(totals[1], totals[0]);
  };
}

export const JEST = {
  'Jest: coverage under ts-jest is unchanged, standard': coverage({ target: 'es2022' }),
  'Jest: coverage under ts-jest is unchanged, legacy': coverage(LEGACY.compilerOptions),

  async 'Jest: ts-jest compiles the rewritten test file when it checks types'(cwd) {
    link(cwd, 'ts-jest', neighbour('ts-jest'));
    writeFiles(cwd, {
      'tsconfig.json': { compilerOptions: { ...LEGACY.compilerOptions, strict: true, types: [] } },
      'named.test.ts': HOOKED_TEST,
    });
    await jest(cwd, 'attribute-handlers/jest');
  },

  async "Jest: the dialect is that of the file's project, also after its base has changed"(cwd) {
    writeFiles(cwd, {
      ...WITH_REFERENCES,
      'src/told.ts': TELLS_DIALECT,
      'told.test.js': "test('loads', () => { require('./src/told.ts'); });",
    });
    assert.match((await jest(cwd, 'attribute-handlers/jest')).output, /^ +legacy$/m);
    writeFiles(cwd, { 'base.json': {} });
    assert.match((await jest(cwd, 'attribute-handlers/jest')).output, /^ +standard$/m);
  },
};
