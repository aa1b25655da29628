// The rewritten text on the compilers that a bundler may hand it to. They differ in when they run a
// class's static initializers.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { transform } from '../../../lib/plugin/transform.js';
import { writeFiles } from '../../support/processes.js';
import { TOOLCHAINS } from '../toolchains.js';

const MAIN = `import { init } from 'attribute-handlers';
import { Start, Watch } from './barrel.js';
class Db {
  static #made = 0;
  static { Db.#made++; }
  @Watch(() => console.log('seen')) static accessor count = 1;
  static first = Db.count;
  @Start() open() { console.log('opened'); }
}
new Db();
init();
console.log(Db.first, ++Db.count);`;
const BARREL = "export { OnInit as Start, Watch } from 'attribute-handlers/handlers';";

export const COMPILERS = Object.fromEntries(
  TOOLCHAINS.filter(([name]) => /^(swc|Babel|Bun)$/.test(name)).map(([name, , run]) => [
    `${name}: a static accessor keeps its attributes in a class that a call replaces`,
    async (cwd) => {
      const main = transform(MAIN, join(cwd, 'main.ts'))?.code;
      writeFiles(cwd, { 'main.ts': main, 'barrel.js': BARREL, 'out/barrel.js': BARREL });
      const { lines, output } = await run({ cwd, name: 'main', dialect: 'standard' });
      assert.deepEqual(lines, ['opened', 'seen', '1 2'], output);
    },
  ]),
);
