// Writes the programs that declare many methods and call one handler for each, compiled by tsc.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import plugIn from '../../dist/rollup.js';
import { writeFiles } from '../support/processes.js';
import { compile } from './compile.js';

const VARIANTS = {
  undecorated: {
    setUp: 'const Route = undefined;',
    dispatch: 'for (let n = 0; n < COUNT; n++) handle("m", "/");',
  },
  bare: {
    setUp:
      'const records = []; const Route = (path) => (target, key) => void records.push({ target, key, path });',
    dispatch: 'for (const { key, path } of records) handle(key, path);',
  },
  // The least that any library has to do to know the file and line later.
  located: {
    setUp: `const records = [];
      Error.stackTraceLimit = 1;
      const Route = (path) => {
        const site = {};
        Error.captureStackTrace(site, Route);
        return (target, key) => void records.push({ target, key, path, site });
      };`,
    dispatch: 'for (const { key, path } of records) handle(key, path);',
  },
  reflect: {
    setUp: `import 'reflect-metadata'; const Route = (path) => Reflect.metadata('route', path);`,
    dispatch: `for (const { prototype } of classes) {
      for (const key of Object.getOwnPropertyNames(prototype)) {
        const path = Reflect.getMetadata('route', prototype, key);
        if (path) handle(key, path);
      }
    }`,
  },
  nest: {
    setUp: `import { SetMetadata } from '@nestjs/common';
      import { MetadataScanner, Reflector } from '@nestjs/core';
      const Route = (path) => SetMetadata('route', path);`,
    dispatch: `const [scanner, reflector] = [new MetadataScanner(), new Reflector()];
      for (const { prototype } of classes) {
        for (const key of scanner.getAllMethodNames(prototype)) handle(key, reflector.get('route', prototype[key]));
      }`,
  },
  ours: {
    setUp: `import { ATTR, check } from 'attribute-handlers';
      const Route = ATTR({ name: 'Route', types: ['CODE'] }, ({ symbol, data }) => handle(symbol, data[0]));`,
    dispatch: 'await check();',
  },
  reading: {
    setUp: `import { ATTR, check } from 'attribute-handlers';
      const Route = ATTR({ name: 'Route', types: ['CODE'] }, ({ symbol, data, file, line }) =>
        file && line && handle(symbol, data[0]));`,
    dispatch: 'await check();',
  },
  // What the compiler's own helpers cost for standard decorators.
  bareStandard: {
    setUp:
      'const records = []; const Route = (path) => (_, { name }) => void records.push({ key: name, path });',
    dispatch: 'for (const { key, path } of records) handle(key, path);',
  },
};

function programFor({ variant, classCount = 100, methodCount = 100, preamble = '' }) {
  const { setUp, dispatch } = VARIANTS[variant];
  const decorator = variant === 'undecorated' ? () => '' : (n) => `@Route('/${n}')`;
  const methods = Array.from(
    { length: methodCount },
    (_, n) => `  ${decorator(n)} m${n}() {}`,
  ).join('\n');
  const names = Array.from({ length: classCount }, (_, n) => `C${n}`);
  return `${preamble}${setUp}
    const COUNT = ${classCount * methodCount};
    let handled = 0;
    function handle(key, path) { if (key[0] === 'm' && path[0] === '/') handled++; }
    gc();
    const heapBefore = process.memoryUsage().heapUsed;
    const start = performance.now();
    ${names.map((name) => `class ${name} {\n${methods}\n}`).join('\n')}
    const classes = globalThis.classes = [${names}];
    ${dispatch}
    const time = (performance.now() - start) * 1e6 / COUNT;
    if (handled !== COUNT) throw new Error('handled ' + handled);
    gc();
    console.log(JSON.stringify({ time, bytes: (process.memoryUsage().heapUsed - heapBefore) / COUNT }));
    export { Route };`;
}

function withPlugIn(source, file) {
  writeFileSync(file, source);
  const { transform } = plugIn();
  return (transform.handler ?? transform).call({}, source, file).code;
}

/** `programs` is by name. Each compiles to `<name>.js`, with legacy decorators unless it `isStandard`. */
export async function compileDeclaring(folder, programs) {
  for (const isStandard of [false, true]) {
    const chosen = Object.entries(programs).filter(
      ([, shape]) => !!shape.isStandard === isStandard,
    );
    const sources = chosen.map(([name, shape]) => {
      const source = programFor(shape);
      return [
        `${name}.ts`,
        shape.hasPlugIn ? withPlugIn(source, join(folder, `${name}.ts`)) : source,
      ];
    });
    writeFiles(folder, Object.fromEntries(sources));
    const files = sources.map(([file]) => file);
    await compile(folder, files, { isStandard });
  }
}
