// A class that passes itself on in a static initializer, and has a hook from a barrel file.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { onEsbuild, onTscAsCommonJs } from './hosts.js';

const FILES = {
  'barrel.ts': "export { OnEnd, OnInit } from 'attribute-handlers/handlers';",
  'own.ts': 'export const OnCheck = () => (..._args: unknown[]): void => {};',
  'main.ts': `import { OnEnd as Close, OnInit } from './barrel.js';
import * as hooks from './barrel.js';
import { OnCheck } from './own.js';
const registry = new Set<unknown>();
class Named { static { registry.add(this); } @OnInit() open() {} }
class Renamed { static { registry.add(Renamed); } @Close() close() {} }
class Dotted { static all: unknown = registry.add(Dotted); @hooks.OnInit() open() {} }
class Foreign { static all = registry.add(this); @OnCheck() test() {} }
class Secret { static #count = 0; static { registry.add(this); Secret.#count++; } @OnCheck() test() {} }
console.log([Named, Renamed, Dotted, Foreign, Secret].map((each) => registry.has(each)).join());`,
};

for (const host of [onEsbuild, onTscAsCommonJs]) {
  test(`${host.name}, standard: the registry has the classes that the program has`, async () => {
    assert.equal(await host('standard', FILES), ['true,true,true,true,true']);
  });

  test(`${host.name}, legacy: such classes compile, and those without a hook are registered`, async () => {
    const [line] = await host('legacy', FILES);
    assert.match(line, /,true,true$/);
  });
}

const UNSEEN = {
  'barrel.ts': `import { OnInit } from 'attribute-handlers/handlers';
export { OnInit, OnInit as Start } from 'attribute-handlers/handlers';
export const opens = OnInit();`,
  'main.ts': `import { init, packageOf } from 'attribute-handlers';
import { OnInit, opens, Start } from './barrel.js';
const registry = new Set<unknown>();
const opened: string[] = [];
class Base { open() { opened.push(packageOf(this.constructor as any).name); } }
class Renamed extends Base { static { registry.add(this); } @Start() start() { this.open(); } }
class Stored extends Base { static { registry.add(Stored); } @opens start() { this.open(); } }
class Secret extends Base {
  static #count = 0;
  static { registry.add(this); Secret.#count++; }
  static next() { return ++this.#count; }
  @OnInit() start() { this.open(); }
}
class Field extends Base { static all = registry.add(this); @OnInit() start() { this.open(); } }
class Indirect extends Base {
  static enrol() { registry.add(this); }
  static { this.enrol(); }
  @Start() start() { this.open(); }
}
class Callback extends Base { static { [1].forEach(() => registry.add(this)); } @Start() start() { this.open(); } }
function make() { class Made extends Base { static { registry.add(this); } @Start() start() { this.open(); } } return Made; }
const all = [Renamed, Stored, Secret, Field, Indirect, Callback, make(), make()];
console.log(all.filter((each) => !registry.has(each)).length, Secret.next());
for (const Each of all) new Each();
init();
console.log(opened.join());`,
};

// The replacement of a class that reads `new.target` is no proxy, so it has statics of its own.
const LATER_STATICS = {
  'barrel.ts': UNSEEN['barrel.ts'],
  'main.ts': `import { init } from 'attribute-handlers';
import { Start } from './barrel.js';
let registered: unknown;
const Failure = class extends Error {
  static first = 1;
  static { registered = this; }
  static count = 0;
  static next = () => ++this.count;
  static one = new this();
  @Start() start() { console.log('started'); }
};
Failure.count += 10;
console.log(registered === Failure, Failure.next(), Failure.count, Object.keys(Failure).join());
console.log(Failure.one.constructor === Failure);
init();`,
};

const OPENED = 'Renamed,Stored,Secret,Field,Indirect,Callback,Made,Made';

for (const host of [onEsbuild, onTscAsCommonJs]) {
  test(`${host.name}, standard: so it has where the file does not show a hook`, async () => {
    assert.equal(await host('standard', UNSEEN), ['0 2', OPENED]);
  });

  test(`${host.name}, legacy: such classes compile, and their hooks run`, async () => {
    assert.equal((await host('legacy', UNSEEN))[1], OPENED);
  });

  test(`${host.name}: statics that come after the class is passed on are its own`, async () => {
    const lines = ['true 11 11 first,count,next,one', 'true', 'started'];
    assert.equal(await host('standard', LATER_STATICS), lines);
  });
}

test.run();
