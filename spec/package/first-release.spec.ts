// A library that is built on release 0.1.0, in a program on this release, and the other way round.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, mustExecute, ROOT, writeFiles } from '../support/processes.js';
import { linkedProject, runCompiled } from '../support/projects.js';

const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

const traceFor = (
  title,
) => `ATTR({ name: 'Trace', phases: ['check', 'init', 'end'] }, async (event) => {
  console.log('${title}', event.phase, event.package.name + '.' + event.symbol);
  if (event.data[0] === event.phase) throw new Error('${title} broke');
})`;

const folder = linkedProject({
  'node_modules/library/package.json': { type: 'module', main: 'index.js' },
  'node_modules/library/index.js': `import { ATTR } from 'attribute-handlers';
export { run as oldRun, wrap as oldWrap } from 'attribute-handlers';
export const Old = ${traceFor('old')};`,
  'own.js': `import { ATTR } from 'attribute-handlers';
export * from 'attribute-handlers';
export const New = ${traceFor('new')};`,
});
const installed = join(folder, 'node_modules/library/node_modules/attribute-handlers');
mkdirSync(installed, { recursive: true });
const tarball = join(ROOT, 'spec/package/release-0.1.0.tar.gz');
await mustExecute('tar', ['-xzf', tarball, '-C', installed]);

const OLD = "import { Old, oldRun, oldWrap } from 'library';";
const NEW =
  "import { attach, attachMembers, definePackage, init, New, Package, run, scalar, unwrap } from './own.js';";
const USERS = "@Package('Shop') class Users { @Old() list() {} @New() show() {} }";
const CHECK = ['old check Shop.list', 'new check Shop.show'];
const START = [...CHECK, 'old init Shop.list', 'new init Shop.show'];
const STOP = ['new end Shop.show', 'old end Shop.list'];

function runProgram(lines, { experimentalDecorators = false, steps = [] } = {}) {
  const compilerOptions = { target: 'es2022', experimentalDecorators };
  writeFiles(folder, { 'main.ts': lines.join('\n'), 'tsconfig.json': { compilerOptions } });
  return runCompiled(folder, 'main.ts', { sourceMaps: false, steps });
}

for (const [order, imports] of Object.entries({ before: [OLD, NEW], after: [NEW, OLD] })) {
  for (const experimentalDecorators of [false, true]) {
    test(`loaded ${order}, it gets its phases (experimentalDecorators ${experimentalDecorators})`, async () => {
      const program = [...imports, USERS, "await run(() => console.log('main'));"];
      const { lines, stderr } = await runProgram(program, { experimentalDecorators });
      assert.equal(lines, [...START, 'main', ...STOP]);
      assert.match(
        stderr,
        new RegExp(`^[^\n]*0\\.1\\.0 and ${version}[^\n]*look-ups are apart[^\n]*\n$`),
      );
    });
  }

  test(`loaded ${order}, its run reaches this release`, async () => {
    const { lines } = await runProgram([...imports, USERS, 'await oldRun(() => {});']);
    assert.equal(lines, [...START, ...STOP]);
  });

  test(`loaded ${order}, attach and attachMembers take its uses`, async () => {
    const { lines } = await runProgram([
      ...imports,
      "attach(scalar(1), Old(), { symbol: 'box', package: definePackage('Util') });",
      'attachMembers(class Users { list() {} }, { list: Old() });',
      "const Constant = oldWrap({ name: 'Constant' }, () => ({ get: () => 7 }));",
      'const real = {}, wrapped = attach(real, Constant());',
      'console.log(wrapped.any, unwrap(wrapped) === real);',
      'await init();',
    ]);
    assert.equal(lines.slice(0, 3), ['7 true', 'old check Util.box', 'old check Users.list']);
  });
}

test('loaded after start-up, it catches up', async () => {
  const late = "const { Old } = await import('library'); Old()(function late() {}); await init();";
  const { lines } = await runProgram([
    NEW,
    `await run(async () => { ${late} console.log('main'); });`,
  ]);
  assert.equal(lines, ['old check main.late', 'old init main.late', 'main', 'old end main.late']);
});

test('a signal ends both, and so does process.exit()', async () => {
  const serve = "setInterval(() => {}, 1000); await run(); console.log('ready');";
  const served = await runProgram([OLD, NEW, USERS, serve], { steps: [['ready', 'SIGTERM']] });
  assert.equal([served.lines, served.signal], [[...START, 'ready', ...STOP], 'SIGTERM']);
  const exited = await runProgram([OLD, NEW, USERS, 'await run(() => process.exit());']);
  assert.equal(exited.lines, [...START, ...STOP]);
});

test('failed checks come in one error, and a failed init rolls both back', async () => {
  const report = 'await init().catch((error) => console.log(error.code, error.errors.length));';
  const checked = await runProgram([
    OLD,
    NEW,
    USERS.replace(/(Old|New)\(\)/g, "$1('check')"),
    report,
  ]);
  assert.equal(checked.lines, [...CHECK, 'CHECK_FAILED 2']);
  const started = await runProgram([OLD, NEW, USERS.replace('New()', "New('init')"), report]);
  assert.equal(started.lines, [...START, 'old end Shop.list', 'INIT_FAILED 1']);
});

test('the command checks it, and does not let it start', async () => {
  await runProgram([OLD, NEW, USERS.replace('Old()', "Old('check')"), 'await oldRun();']);
  const args = [join(ROOT, 'dist/cli.js'), 'check', 'main.ts'];
  const { status, stdout, stderr } = await execute(process.execPath, args, { cwd: folder });
  assert.equal([status, stdout], [1, 'main.ts:3: Trace on list: failed in check: old broke\n']);
  assert.not.match(stderr, 'old init');
});

test.run();
