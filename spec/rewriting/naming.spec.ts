// A class with hooks needs no `@Package()`, wherever it stands and however it is exported.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { onEsbuild, onTscAsCommonJs } from './hosts.js';

const HOOK = '@OnInit() start() { console.log(packageOf(this.constructor as any).name); }';
const HEAD = `import { packageOf } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';`;

const DECLARATIONS = {
  'classes.ts': `${HEAD}
export class Named { ${HOOK} constructor(_later?: Later) {} }
class Local { ${HOOK} } export { Local as Renamed };
export default class Chosen { ${HOOK} }
export namespace Outer.Inner { export class Spaced { ${HOOK} } }
export namespace Same { export class Same { ${HOOK} } }
export function make() { class Made { ${HOOK} } return new Made(); }
export class Single { ${HOOK} static #one = new Single(); static a = 1; static b = this.a; static self = this; }
if (Single.self !== Single) throw new Error('Single holds the class as written');
class Later {}`,
  'anonymous.ts': `${HEAD}\nexport default class { ${HOOK} }`,
  'main.ts': `import { init } from 'attribute-handlers';
import Chosen, { make, Named, Outer, Renamed, Same } from './classes.js';
import Anonymous from './anonymous.js';
for (const Each of [Named, Renamed, Chosen, Outer.Inner.Spaced, Same.Same, Anonymous]) new Each();
make();
init();`,
};

const EXPRESSIONS = `${HEAD} import { init } from 'attribute-handlers';
const Assigned = class { ${HOOK} static make() { return new Assigned(); } };
const key = 'Computed';
const holder = { 'a key': class { ${HOOK} }, [key]: class Own { ${HOOK} } };
Assigned.make(); new holder['a key'](); new holder[key](); new class AtOnce { ${HOOK} };
init();`;

const HANDED_OUT = `${HEAD}
const registered: unknown[] = [];
class Db { ${HOOK} static { registered.push(this); } }
console.log(registered[0] === Db);`;

const WATCHED = `import { init } from 'attribute-handlers';
import { OnInit, OnInit as Start, Watch } from './barrel.js';
const seen = () => console.log('seen');
class Db { @OnInit() open() {} @Watch(seen) static accessor count = 1; }
class Passed { @Watch(seen) static accessor count = 1; static { Object.assign(this, { count: 2 }); } @Start() open() {} }
class Failure extends Error { @OnInit() open() {} @Watch(seen) static accessor count = 1; }
init();
for (const Each of [Db, Passed, Failure]) console.log(++Each.count);`;

const MARKED = {
  'util.ts': `import { mark } from 'attribute-handlers';
import { Memoize } from 'attribute-handlers/handlers';
let calls = 0;
mark(next, Memoize());
export function next() { return ++calls; }`,
  'main.ts': "import { next } from './util.js';\nconsole.log(next(), next());",
};

for (const [host, run] of Object.entries({ esbuild: onEsbuild, tsc: onTscAsCommonJs })) {
  for (const dialect of ['standard', 'legacy']) {
    test(`${host}, ${dialect}: declarations and their exports`, async () => {
      const names = ['Single', 'Named', 'Local', 'Chosen', 'Spaced', 'Same', 'default', 'Made'];
      assert.equal(await run(dialect, DECLARATIONS), names);
    });

    test(`${host}, ${dialect}: a static accessor of a hooked class keeps its attributes`, async () => {
      const barrel = "export * from 'attribute-handlers/handlers';";
      const lines = await run(dialect, { 'barrel.ts': barrel, 'main.ts': WATCHED });
      assert.equal(lines.slice(-6), ['seen', '2', 'seen', '3', 'seen', '2']);
    });
  }

  test(`${host}: expressions`, async () => {
    const names = ['Assigned', 'a key', 'Own', 'AtOnce'];
    assert.equal(await run('standard', { 'main.ts': EXPRESSIONS }), names);
  });

  test(`${host}: a static initializer that passes its class on has the replacement`, async () => {
    assert.equal(await run('standard', { 'main.ts': HANDED_OUT }), ['true']);
  });

  test(`${host}: mark replaces a function for its importers`, async () => {
    assert.equal(await run('standard', MARKED), ['1 1']);
  });
}

test.run();
