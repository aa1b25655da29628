// Writes the programs that declare many methods and call one handler for each, compiled by tsc.
import { join } from 'node:path';
import { mustExecute, ROOT, writeFiles } from '../support/processes.js';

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
};

// Loading NestJS grows V8's young heap, which makes later allocation cheaper. So every variant loads it.
const SAME_HEAP = "import '@nestjs/common'; import '@nestjs/core';";

function programFor(variant, classCount, methodCount, preamble = SAME_HEAP) {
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

/** `programs` is by name: `[variant, classes, methods in each]`. They compile to `<name>.js`. */
export async function compileDeclaring(folder, programs) {
  const sources = Object.entries(programs).map(([name, shape]) => [
    `${name}.ts`,
    programFor(...shape),
  ]);
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    experimentalDecorators: true,
    noCheck: true,
  };
  writeFiles(folder, { ...Object.fromEntries(sources), 'tsconfig.json': { compilerOptions } });
  await mustExecute(join(ROOT, 'node_modules/.bin/tsc'), ['-p', folder]);
}
