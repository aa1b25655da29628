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
export { Memoize, OnInit, OnInit as Start } from 'attribute-handlers/handlers';
export const opens = OnInit();`,
  'main.ts': `import { Memoize, OnInit, opens, Start } from './barrel.js';
const registry = new Set<unknown>();
class Base { static enrol() { registry.add(this); } }
class Renamed { static { registry.add(this); } @Start() start() {} }
class Stored { static { registry.add(Stored); } @opens start() {} }
class Field { static all = registry.add(this); @OnInit() start() {} }
class Indirect extends Base { static { this.enrol(); } @Start() start() {} }
class Callback { static { [1].forEach(() => registry.add(this)); } @Start() start() {} }
for (const _ of [1, 2]) { class Made { static { registry.add(this); } @Start() start() {} } }
class NoHook { static { registry.add(this); } @Memoize() find() {} }
class Counts { static count = 0; static { this.count++; } @Start() start() {} }
class Later { static all() { return [Later]; } @Start() start() {} }`,
};

const MENDED = {
  'barrel.ts': UNSEEN['barrel.ts'],
  'main.ts': `import { Package } from 'attribute-handlers';
import { Start } from './barrel.js';
const registry = new Set<unknown>();
class Base { static enrol() { registry.add(this); } }
@Package() class Renamed { static { registry.add(this); } @Start() start() {} }
@Package() class Indirect extends Base { static { this.enrol(); } @Start() start() {} }
console.log(registry.has(Renamed), registry.has(Indirect));`,
};

for (const host of [onEsbuild, onTscAsCommonJs]) {
  for (const dialect of ['standard', 'legacy']) {
    test(`${host.name}, ${dialect}: where the file does not show a hook, a warning names the line`, async () => {
      const { stderr } = await host(dialect, UNSEEN);
      const warnings = [
        ...stderr.matchAll(/main\.ts:(\d+): a static initializer may keep its class/g),
      ];
      assert.is(warnings.map(([, line]) => line).join(), '4,5,6,7,8,9', stderr);
    });
  }

  test(`${host.name}: the warning's advice works`, async () => {
    const lines = await host('standard', MENDED);
    assert.equal([...lines, lines.stderr], ['true true', '']);
  });
}

test.run();
