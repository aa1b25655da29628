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

test.run();
