import assert from 'node:assert/strict';
import { mustExecute, writeFiles } from '../../support/processes.js';
import { tool } from '../toolchains.js';
import {
  DEFINE_HERE,
  HERE,
  LEGACY,
  NODES,
  node,
  TELLS_DIALECT,
  WITH_REFERENCES,
} from './shared.js';

const REGISTER_FLAGS = ['--import', 'attribute-handlers/register'];
const TSX = ['--import', 'tsx'];
const WAYS = {
  alone: REGISTER_FLAGS,
  'before tsx': [...REGISTER_FLAGS, ...TSX],
  'after tsx': [...TSX, ...REGISTER_FLAGS],
};

const importing = (names, from) => `import { ${names} } from '${from}';`;
const requiring = (names, from) => `const { ${names} } = require('${from}');`;

/** With stack capture switched off, only the plug-in can give a place. */
const withUse = (take, name, ...more) =>
  [
    take('ATTR, attach, check', 'attribute-handlers'),
    'Error.captureStackTrace = () => {};',
    DEFINE_HERE,
    `attach({}, Here(), { symbol: '${name}' }); Here()([]);`,
    ...more,
  ].join('\n');

/** Each file's name is its symbol. TypeScript goes in wherever something can compile it. */
function programFor(type, way, version) {
  const isModule = type === 'module';
  const take = isModule ? importing : requiring;
  const hasTsx = way !== 'alone';
  const hasTypes = hasTsx || !['20', '22.15'].includes(version);
  const parts = hasTypes ? ['plain.js', 'typed.ts'] : ['plain.js'];
  const entry = hasTsx ? 'main.ts' : 'main.js';
  const loads = parts.map((part) => (isModule ? `import './${part}';` : `require('./${part}');`));
  const isWhole = isModule ? 'import.meta.url' : 'require.main === module && require.cache';
  const finish = `import('./waits.mjs').then(check).then(() => console.log('ran', !!(${isWhole})));`;
  const files = {
    'package.json': type === 'none' ? {} : { type },
    'plain.js': withUse(take, 'plain.js'),
    'typed.ts': withUse(hasTsx ? importing : take, 'typed.ts', 'const typed: number = 1;'),
    'waits.mjs': 'await 0;',
    [entry]: withUse(hasTsx ? importing : take, entry, ...loads, finish),
  };
  return { files, entry, used: [entry, ...parts] };
}

function inPackage(version, type, way) {
  return async (cwd) => {
    const { files, entry, used } = programFor(type, way, version);
    writeFiles(cwd, files);
    const { lines, stderr } = await mustExecute(NODES[version], [...WAYS[way], entry], { cwd });
    const hasHook = type === 'module' || version !== '20';
    const placeOf = (name) => (hasHook ? `${cwd}/${name}:4` : 'undefined:undefined');
    assert.deepEqual(
      lines.filter((line) => !line.includes('LEXICAL')).sort(),
      [...used.map((name) => `main.${name} ${placeOf(name)}`), 'ran true'].sort(),
    );
    const warnings = stderr.match(/^attribute-handlers: .*/gm) ?? [];
    assert.equal(warnings.length, hasHook ? 0 : 1, stderr);
    if (!hasHook) assert.match(warnings[0], /no hook for CommonJS.*Node 22\.15/);
  };
}

const MATRIX = Object.keys(NODES).flatMap((version) =>
  ['module', 'commonjs', 'none'].flatMap((type) =>
    Object.keys(WAYS).map((way) => [
      `register ${way}, Node ${version}, type ${type}`,
      inPackage(version, type, way),
    ]),
  ),
);

async function printed(cwd, version, ...args) {
  return (await mustExecute(NODES[version], args, { cwd })).lines;
}

export const REGISTER = {
  ...Object.fromEntries(MATRIX),

  async 'register: without a type, the syntax decides'(cwd) {
    writeFiles(cwd, {
      'package.json': {},
      'main.js': withUse(importing, 'main.js', "import './part.js';", 'await check();'),
      'part.js': withUse(requiring, 'part.js'),
    });
    for (const [version, count] of [
      [20, 1],
      [24, 2],
    ]) {
      const lines = await printed(cwd, version, ...REGISTER_FLAGS, 'main.js');
      assert.equal(lines.filter((line) => /^main\.\w+\.js .*\.js:4$/.test(line)).length, count);
    }
  },

  async "register: under tsx's own command, CommonJS keeps its import.meta"(cwd) {
    const main = withUse(importing, 'main.ts', 'console.log(import.meta.filename); check();');
    writeFiles(cwd, { 'package.json': {}, 'main.ts': main });
    const lines = await printed(cwd, 24, tool('tsx/dist/cli.mjs'), ...REGISTER_FLAGS, 'main.ts');
    assert.deepEqual(lines.slice(0, 2), [`${cwd}/main.ts`, `main.main.ts ${cwd}/main.ts:4`]);
  },

  async 'register: beside tsx, the dialect is that of tsx'(cwd) {
    writeFiles(cwd, {
      'tsconfig.json': { ...LEGACY, exclude: ['excluded.ts'] },
      'nested/tsconfig.json': {},
      'nested/told.ts': TELLS_DIALECT,
      'excluded.ts': TELLS_DIALECT,
      'main.ts': "import './nested/told.ts';\nimport './excluded.ts';",
    });
    for (const [version, flags] of [
      [20, TSX],
      [20, WAYS['before tsx']],
      [24, WAYS['after tsx']],
    ]) {
      assert.deepEqual(await printed(cwd, version, ...flags, 'main.ts'), ['legacy', 'standard']);
    }
  },

  async 'register: alone, the dialect is that of the project that has the file'(cwd) {
    writeFiles(cwd, { ...WITH_REFERENCES, 'src/told.ts': TELLS_DIALECT });
    assert.deepEqual(await printed(cwd, 24, ...REGISTER_FLAGS, 'src/told.ts'), ['legacy']);
  },

  async 'register: a file that Node can run itself means what it does to Node'(cwd) {
    const sloppy = 'console.log((function () { return typeof this; })());';
    const shown = 'function job() { const inner = () => 1; }\nconsole.log(String(job));';
    const typed =
      "import { unused } from './side.mjs';\nclass P { x?: number }\nconsole.log(Object.keys(new P()));";
    const programs = {
      'sloppy.js': withUse(requiring, 'a', sloppy),
      'sloppy.ts': withUse(requiring, 'a', sloppy),
      'shown.mjs': withUse(importing, 'a', shown),
      'typed.mts': withUse(importing, 'a', typed),
    };
    writeFiles(cwd, {
      ...programs,
      'package.json': { type: 'commonjs' },
      'tsconfig.json': { compilerOptions: { strict: true, target: 'es2020' } },
      'side.mjs': "export const unused = console.log('loaded');",
    });
    for (const version of [22, 24, 26]) {
      for (const name of Object.keys(programs)) {
        const plugged = await mustExecute(NODES[version], [...REGISTER_FLAGS, name], { cwd });
        assert.deepEqual(plugged.lines, await printed(cwd, version, name));
        assert.doesNotMatch(plugged.stderr, /stripTypeScriptTypes/);
      }
    }
  },

  async 'register: alone, it compiles what Node cannot strip'(cwd) {
    const main = withUse(importing, 'a', 'enum Kind { One }', 'console.log(Kind[0]);');
    writeFiles(cwd, { 'main.mts': main });
    assert.equal((await printed(cwd, 24, ...REGISTER_FLAGS, 'main.mts'))[0], 'One');
  },

  async 'register: beside tsx, import() gives what it does under tsx'(cwd) {
    const loads = "import('./lazy.cts').then((lazy) => console.log(typeof lazy.default));";
    const programs = {
      'main.ts': withUse(importing, 'a', loads),
      'main.mts': withUse(importing, 'a', loads),
      'main.cjs': withUse(requiring, 'a', loads),
      'main.js': withUse(requiring, 'a', loads),
    };
    writeFiles(cwd, {
      ...programs,
      'package.json': { type: 'commonjs' },
      'lazy.cts': 'export default function lazy() {}',
    });
    for (const name of Object.keys(programs)) {
      const expected = await printed(cwd, 24, ...TSX, name);
      for (const way of ['before tsx', 'after tsx'])
        assert.deepEqual(await printed(cwd, 24, ...WAYS[way], name), expected, `${name}, ${way}`);
    }
  },

  async 'register: alone, it compiles a file that imports a type without saying so'(cwd) {
    const imports = "import { Size } from './size.js';";
    const main = withUse(importing, 'a', imports, 'const size: Size = 2;', 'console.log(size);');
    writeFiles(cwd, { 'main.mts': main, 'size.ts': 'export type Size = number;' });
    assert.equal((await printed(cwd, 24, ...REGISTER_FLAGS, 'main.mts'))[0], '2');
  },

  async 'register: a built package keeps the places of its source'(cwd) {
    const marks = `import { mark } from 'attribute-handlers';
import { Memoize } from 'attribute-handlers/handlers';
interface TakesUpALine {}
mark(where, Memoize());
export function where() { return [new Error().stack]; }`;
    writeFiles(cwd, {
      'built/src/here.ts': HERE,
      'built/src/index.ts': "import { Here } from './here.ts';\nHere()([]);",
      'built/src/marks.ts': marks,
      'main.js': `import { check } from 'attribute-handlers';
import './built/dist/index.js';
import { where } from './built/dist/marks.js';
await check();
console.log(where() === where(), /built.*?:\\d+/.exec(where())[0]);`,
    });
    const entries = ['built/src/index.ts', 'built/src/marks.ts'];
    const flags = ['--bundle', '--packages=external', '--format=esm', '--sourcemap'];
    await mustExecute(tool('.bin/esbuild'), [...entries, ...flags, '--outdir=built/dist'], { cwd });
    assert.deepEqual((await node(cwd, ...REGISTER_FLAGS, 'main.js')).lines, [
      `main.LEXICAL ${cwd}/built/src/index.ts:2`,
      'true built/src/marks.ts:5',
    ]);
  },
};
