import { mustExecute } from '../../support/processes.js';
import { NEWEST_NODE, tool } from '../toolchains.js';

export const NODES = {
  20: tool('node-20/bin/node'),
  // Its `registerHooks` breaks CommonJS, and it strips no types.
  22.15: tool('node-22.15/bin/node'),
  22: tool('node-22/bin/node'),
  24: tool('node-24/bin/node'),
  26: NEWEST_NODE,
};

/** One line that defines `Here`, which prints its place as soon as it is checked. */
export const DEFINE_HERE =
  "const Here = ATTR({ name: 'Here' }, (e) => console.log(e.package.name + '.' + String(e.symbol), e.file + ':' + e.line));";

export const HERE = `import { ATTR } from 'attribute-handlers';\nexport ${DEFINE_HERE}`;

/** Needs the plug-in for its class's name. The attribute is on line 5. */
export const SHOP = `import { check } from 'attribute-handlers';
import { Here } from './here.ts';
interface TakesUpALine {}
export class Shop {
  @Here() open(_?: TakesUpALine) {}
}
export const checked = check();`;

/** Prints the dialect that it was compiled in, and has a use, so that the plug-in takes it. */
export const TELLS_DIALECT = `import { ATTR } from 'attribute-handlers';
const Tag = ATTR({ name: 'Tag', phases: [] });
const tell = (_: unknown, key: unknown) => console.log(typeof key === 'string' ? 'legacy' : 'standard');
export class Told { @Tag() @tell method() {} }`;

/** A test for Jest that passes only with the plug-in. */
export const HOOKED_TEST = `import { init } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
declare const test: any, expect: any;
class Db { isOpen = false; @OnInit() open() { this.isOpen = true; } }
test('needs no @Package()', async () => {
  const db = new Db();
  await init();
  expect(db.isOpen).toBe(true);
});`;

export const LEGACY = { compilerOptions: { target: 'es2022', experimentalDecorators: true } };

/** As create-vite lays it out: the tsconfig itself has only references. */
export const WITH_REFERENCES = {
  'tsconfig.json': {
    files: [],
    references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }],
  },
  'tsconfig.node.json': { include: ['vite.config.ts'] },
  'tsconfig.app.json': { extends: './base.json', include: ['src'] },
  'base.json': LEGACY,
};

export const node = (cwd, ...args) => mustExecute(process.execPath, args, { cwd });
