// The published types, on TypeScript 5.9 and 7, from CommonJS and from an ES module.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, ROOT, writeFiles } from '../support/processes.js';
import { project, tool } from './project.js';

const COMPILERS = {
  5.9: tool('typescript/bin/tsc'),
  7: join(ROOT, 'node_modules/typescript/bin/tsc'),
};

/** Each mistake, with what its error must say. */
const MISTAKES = {
  "ATTR({ name: 'A', types: ['METHOD'] }, () => {});": /"METHOD"/,
  "ATTR({ name: 'A', phases: ['start'] }, () => {});": /"start"/,
  "ATTR({ name: 'A', phase: ['init'] }, () => {});": /'phase'.*'phases'/,
  "Route.handle({ types: ['METHOD'] }, () => {});": /"METHOD"/,
  "ATTR({ name: 'A', data: z.string() }, () => {});": /z\.tuple/,
  'class A { @Route() list() {} }': /Expected 1 arguments, but got 0/,
  "Route('/a', '/b');": /Expected 1 arguments, but got 2/,
  'Route(1);': /'number' is not assignable to parameter of type 'string'/,
};
const HEAD = `import { ATTR } from 'attribute-handlers';
import { z } from 'zod';
const Route = ATTR({ name: 'Route', types: ['CODE'], data: z.tuple([z.string()]) }, () => {});
`;

const cwd = project('typed-library');
cpSync(join(ROOT, 'spec/types'), join(cwd, 'types'), { recursive: true });

async function errorsOf(compiler, include, options, type = 'module') {
  const compilerOptions = {
    ...{ target: 'es2022', module: 'nodenext', strict: true, types: ['node'] },
    ...{ outDir: 'out', rootDir: '.', skipLibCheck: true, ...options },
  };
  writeFiles(cwd, { 'package.json': { type }, 'tsconfig.json': { compilerOptions, include } });
  return (await execute(process.execPath, [compiler, '-p', '.', '--pretty', 'false'], { cwd }))
    .output;
}

for (const [version, compiler] of Object.entries(COMPILERS)) {
  for (const type of ['module', 'commonjs']) {
    test(`${version}, ${type}: a library's declarations are emitted`, async () => {
      const options = { declaration: true, module: 'node16', skipLibCheck: false };
      assert.is(await errorsOf(compiler, ['inferred.ts'], options, type), '');
      const isolated = { declaration: true, isolatedDeclarations: true };
      assert.is(await errorsOf(compiler, ['isolated.ts'], isolated, type), '');
    });
  }

  test(`${version}: scopes and signals need no types but the language's own`, async () => {
    writeFiles(cwd, {
      'bare.ts': `import { ATTR, run, start } from 'attribute-handlers';
        ATTR({ name: 'A' }, ({ signal }) => signal.aborted);
        await run((signal) => signal.throwIfAborted(), { abortable: true });
        await (await start(() => 1)).end();`,
    });
    const options = { lib: ['es2022'], types: [], skipLibCheck: false };
    assert.is(await errorsOf(compiler, ['bare.ts'], options), '');
  });

  test(`${version}: the plug-in's options are typed`, async () => {
    for (const type of ['module', 'commonjs'])
      assert.is(await errorsOf(compiler, ['plug-ins.ts'], {}, type), '');
  });

  test(`${version}: a use from a CommonJS library fits an ES module's attach`, async () => {
    writeFiles(cwd, {
      'library.cts': `${HEAD}export const home = Route('/');`,
      'user.mts': `import { attach } from 'attribute-handlers';
        import { home } from './library.cjs';
        attach(() => {}, home);`,
    });
    assert.is(await errorsOf(compiler, ['user.mts'], {}), '');
  });

  for (const dialect of ['standard', 'legacy']) {
    test(`${version}: the type tests pass under ${dialect} decorators`, async () => {
      const options = {
        experimentalDecorators: dialect === 'legacy',
        noUncheckedIndexedAccess: true,
      };
      assert.is(await errorsOf(compiler, ['types/both', `types/${dialect}.ts`], options), '');
    });
  }

  test(`${version}: compile errors name the mistake`, async () => {
    writeFiles(cwd, { 'mistakes.ts': HEAD + Object.keys(MISTAKES).join('\n') });
    const errors = (await errorsOf(compiler, ['mistakes.ts'], {})).split(/^(?=mistakes)/m);
    for (const [index, expected] of Object.values(MISTAKES).entries()) {
      const error = errors.filter((text) => text.startsWith(`mistakes.ts(${index + 4},`)).join('');
      assert.match(error, expected, `line ${index + 4}: ${error}`);
      assert.not.match(error, 'addInitializer');
    }
  });
}

test.run();
