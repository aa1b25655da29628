import assert from 'node:assert/strict';
import { mustExecute, writeFiles } from '../../support/processes.js';
import { LEGACY, NODES } from './shared.js';

/** Keeps only the figures for branches and functions in the row of `named.ts`. */
function withoutLinesOfNamed(row) {
  return row.includes('named.ts') ? row.split('|').slice(2, 4).join() : row;
}

function coverageCase(tsconfig) {
  return async (cwd) => {
    writeFiles(cwd, {
      'tsconfig.json': tsconfig,
      'tag.ts':
        "import { ATTR } from 'attribute-handlers';\nexport const Tag = ATTR({ name: 'Tag', phases: [] });\n",
      'named.ts': `import { Tag } from './tag.ts';
export class Sign {
  @Tag()
  of(value: number) {
    return value < 0 ? -1 : 1;
  }
  unused() {
    return 0;
  }
}
`,
      'default.ts': `import { Tag } from './tag.ts';
export default class Shop {
  static make() {
    return new Shop();
  }
  @Tag() open() {}
}
export const list = Tag()([]);
`,
      'hooked.ts': `import { OnInit } from 'attribute-handlers/handlers';
import { Package } from 'attribute-handlers';
@Package()
export class Db {
  @OnInit() open() {}
}
`,
      'all.test.ts': `import Shop from './default.ts';
import { Db } from './hooked.ts';
import { Sign } from './named.ts';
new Sign().of(new Sign().of(-2));
Shop.make().open();
new Db().open();
`,
    });
    for (const version of [22, 26]) {
      const reports = [];
      for (const more of [[], ['--import', 'attribute-handlers/register']]) {
        const flags = [
          '--enable-source-maps',
          '--test',
          '--experimental-test-coverage',
          '--test-reporter=tap',
        ];
        const args = ['--import', 'tsx', ...more, ...flags, 'all.test.ts'];
        const { lines } = await mustExecute(NODES[version], args, { cwd });
        reports.push(lines.filter((line) => /\.ts +\|/.test(line)));
      }
      // tsx alone also lists some lines of named.ts that have run.
      const [alone, plugged] = reports.map((rows) => rows.map(withoutLinesOfNamed));
      assert.deepEqual(plugged, alone);
      assert.match(reports[1].join('\n'), /named\.ts .*\| 8-9$/m);
    }
  };
}

export const COVERAGE = {
  "register: Node's coverage beside tsx is unchanged, standard": coverageCase({}),
  "register: Node's coverage beside tsx is unchanged, legacy": coverageCase(LEGACY),
};
