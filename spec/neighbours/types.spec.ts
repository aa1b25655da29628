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

/** The commonest mistakes with shapes, each with the first line of its error in either dialect. */
const FIRST_LINES = {
  'class A { @Retry() count() { return 1; } }':
    /return type 'TargetMustBe<Async>' is not assignable/,
  "class B { @Env('PORT', z.coerce.number()) static port: string; }":
    /return type (is )?'MustFitTheSchemasOutput<number>'/,
  'class C { @Every() tick() {} }': /return type 'InstancesMustBe<Service>' is not assignable/,
  'class D { @Locked() count() { return 1; } }':
    /return type 'MustReturnAPromiseOrVoid' is not assignable/,
  'class E { @Retry() path = 1; }': /return type (is )?'MustBePutOn<"CODE">'/,
  'class F { @Awaited() isOwner() { return true; } }':
    /return type 'MustReturnAPromise' is not assignable/,
  'Retry()(() => 1);': /Type 'number' is not assignable to type 'Promise<unknown>'/,
  "ATTR({ name: 'X', phases: ['start'] }, () => {});":
    /Type '"start"' is not assignable to type 'Phase'/,
};
const SHAPED_HEAD = `import { ATTR, around, shape } from 'attribute-handlers';
import { Env, Locked } from 'attribute-handlers/handlers';
import { z } from 'zod';
type Async = (...args: any[]) => Promise<unknown>;
interface Service { name: string }
const Retry = ATTR({ name: 'Retry', types: ['CODE'], phases: [], target: shape<Async>() });
const Awaited = around({ name: 'Awaited' }, async ({ proceed }) => proceed());
const Every = ATTR({ name: 'Every', phases: [], instance: shape<Service>() });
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

  test(`${version}: a library emits its declarations with no types but the language's own`, async () => {
    const options = { lib: ['es2022'], types: [], declaration: true };
    assert.is(await errorsOf(compiler, ['bare-library.ts'], options), '');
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
    test(`${version}: under ${dialect} decorators, a misfit's first line says what was expected`, async () => {
      writeFiles(cwd, { 'misfits.ts': SHAPED_HEAD + Object.keys(FIRST_LINES).join('\n') });
      const output = await errorsOf(compiler, ['misfits.ts'], {
        experimentalDecorators: dialect === 'legacy',
      });
      const firstLines = output.split('\n').filter((line) => line.startsWith('misfits'));
      assert.is(firstLines.length, Object.keys(FIRST_LINES).length, output);
      for (const [index, expected] of Object.values(FIRST_LINES).entries())
        assert.match(firstLines[index], expected, output);
      assert.not.match(output, /overload/i);
    });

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
