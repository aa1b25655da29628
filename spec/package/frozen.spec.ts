import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, mustExecute, ROOT } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';

const MAIN = `import { ATTR } from 'attribute-handlers';
import { ReadOnly, Watch } from 'attribute-handlers/handlers';
const Tag = ATTR({ name: 'Tag', phases: [] });
class Tagged { @Tag() method() {} }
console.log(Tag.has(Tagged, 'method'));
const state = Watch(({ path }) => console.log(path.join()))({ map: new Map(), at: new Date(0), list: [0] });
state.map.set('a', 1);
state.at.setTime(5);
state.list.pop();
console.log(state.map.get('a'), [...state.map.keys()].join(), state.at.getTime());
try {
  ReadOnly()(new Set<number>()).add(1);
} catch (error) {
  console.log((error as { code: string }).code);
}`;

const compilerOptions = {
  target: 'es2022',
  module: 'nodenext',
  types: ['node'],
  skipLibCheck: true,
};
const cwd = linkedProject({ 'main.ts': MAIN, 'tsconfig.json': { compilerOptions } });
const runFrozen = () => execute(process.execPath, ['--frozen-intrinsics', 'main.js'], { cwd });

test('under --frozen-intrinsics, look-ups and wrapped built-ins work', async () => {
  buildSync({ absWorkingDir: cwd, entryPoints: ['main.ts'], outdir: '.', target: 'es2022' });
  const { lines } = await runFrozen();
  assert.equal(lines, ['true', 'map', 'at', 'list,0', 'list,length', '1 a 5', 'READ_ONLY']);
});

test("tsc's standard decorators cannot work there, and the error names the flag", async () => {
  await mustExecute(join(ROOT, 'node_modules/.bin/tsc'), ['-p', cwd]);
  assert.match((await runFrozen()).stderr, /Tag: .*--frozen-intrinsics[\s\S]*NO_METADATA/);
});

test.run();
