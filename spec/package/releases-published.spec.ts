// This version beside 0.3.0, which it meets through the release registry, and crashes beside each
// published release. The libraries `v1`, `v2` and `v3` use those releases, and `ours` this version.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, mustExecute, ROOT, writeFiles } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';

const PAIR = ['v3', 'ours'];
const cwd = linkedProject();

for (const name of ['v1', 'v2', 'v3', 'ours']) {
  const folder = join(cwd, 'node_modules', name);
  writeFiles(folder, {
    'package.json': { type: 'module', main: 'index.js' },
    'index.js': `import { ATTR } from 'attribute-handlers';
      export * from 'attribute-handlers';
      ${PAIR.includes(name) ? "export { OnEnd, OnInit } from 'attribute-handlers/handlers';" : ''}
      export const Trace = ATTR({ name: 'Trace', phases: ['check', 'init', 'end'] }, async (event) => {
        await new Promise(setImmediate);
        console.log('${name}', event.phase);
        if (event.data[0] === event.phase) throw new Error('${name} broke');
      });`,
  });
  if (name === 'ours') continue;
  const installed = join(folder, 'node_modules/attribute-handlers');
  mkdirSync(installed, { recursive: true });
  const tarball = join(ROOT, `spec/package/release-0.${name[1]}.0.tar.gz`);
  await mustExecute('tar', ['-xzf', tarball, '-C', installed]);
}

/** Runs a program that first imports these libraries, in this order. */
async function runWith(names, program, { legacy = false } = {}) {
  const imports = names.map((name) => `import * as ${name} from '${name}';`).join(' ');
  const compilerOptions = { experimentalDecorators: legacy, verbatimModuleSyntax: true };
  const options = { loader: 'ts', target: 'es2022', tsconfigRaw: { compilerOptions } };
  writeFiles(cwd, { 'main.js': transformSync(`${imports}\n${program}`, options).code });
  const result = await execute(process.execPath, ['main.js'], { cwd, timeout: 20_000 });
  return { ...result, exit: result.signal ?? result.status };
}

/** A traced function for each library, and what their phases print. `names` has the oldest first. */
function traced(names, failingPhases = {}) {
  const linesOf = (phase) => names.map((name) => `${name} ${phase}`);
  return {
    source: names
      .map((name) => `${name}.Trace('${failingPhases[name] ?? 'none'}')(function job() {});`)
      .join(''),
    checks: linesOf('check'),
    inits: linesOf('init'),
    ends: linesOf('end').reverse(),
  };
}

const serve = (runners) =>
  `setInterval(() => {}, 1000); ${runners.map((name) => `await ${name}.run();`).join('')}`;
const CRASH = "setImmediate(() => { throw new Error('a crash'); });";
const PRINTED_ONCE = /^(?!(.*Error: a crash){2}).*Error: a crash/s;
const PRINT_REPORT = '.catch((error) => console.log(error.code, error.errors.length));';

const hooksOf = (name) => `
  @${name}.OnInit() ${name}Open() { console.log('${name} opens', this.id); }
  @${name}.OnEnd() ${name}Close() { console.log('${name} closes', this.id); }`;

for (const names of [PAIR, PAIR.toReversed()]) {
  const { source, checks, inits, ends } = traced(PAIR);
  const all = [...checks, ...inits, ...ends];

  for (const runners of [['v3'], ['ours'], PAIR, PAIR.toReversed()]) {
    test(`${names}, run by ${runners}: a signal ends both, and so does a crash`, async () => {
      const signal = "process.kill(process.pid, 'SIGTERM');";
      const signalled = await runWith(names, source + serve(runners) + signal);
      assert.equal([signalled.lines, signalled.exit], [all, 'SIGTERM']);
      assert.match(signalled.stderr, /^[^\n]*0\.3\.0 and [\d.]+ are both loaded[^\n]*\n$/);
      const crashed = await runWith(names, source + serve(runners) + CRASH);
      assert.equal([crashed.lines, crashed.exit], [all, 1]);
      assert.match(crashed.stderr, PRINTED_ONCE);
    });
  }

  for (const [own, other] of [PAIR, PAIR.toReversed()]) {
    const title = `${names}: ${own}`;

    test(`${title} takes both through the phases, a reset and run(main)`, async () => {
      const { lines } = await runWith(
        names,
        `${source} await ${own}.check(); await ${own}.init(); await ${own}.reset();
        await ${own}.run(() => console.log('main'));`,
      );
      assert.equal(lines, [...all, ...inits, 'main', ...ends]);
    });

    test(`${title} reports the failed checks of both, and rolls both back`, async () => {
      const start = `await ${own}.run()${PRINT_REPORT}`;
      const checked = await runWith(
        names,
        traced(PAIR, { v3: 'check', ours: 'check' }).source + start,
      );
      assert.equal(checked.lines, [...checks, 'CHECK_FAILED 2']);
      const started = await runWith(names, traced(PAIR, { ours: 'init' }).source + start);
      assert.equal(started.lines, [...checks, ...inits, 'v3 end', 'INIT_FAILED 1']);
    });

    for (const legacy of [false, true]) {
      const dialect = legacy ? 'legacy' : 'standard';

      test(`${title} has a ${dialect} @Package() and dispose for the hooks of ${other}`, async () => {
        const { lines, stderr } = await runWith(
          names,
          `@${own}.Package('Shop') class Theirs { id = 1; ${hooksOf(other)} }
          @${own}.Package() class Both { id = 2; ${hooksOf(own)} ${hooksOf(other)} }
          new Theirs();
          const both = new Both();
          console.log(${other}.packageOf(Theirs).name, ${other}.packageOf(Both).class === Both);
          await ${own}.init();
          await ${own}.dispose(both);
          console.log('instance');
          await ${own}.dispose(Theirs);
          console.log('class');
          await ${own}.end();`,
          { legacy },
        );
        const opens = PAIR.flatMap((name) =>
          (name === own ? [2] : [1, 2]).map((id) => `${name} opens ${id}`),
        );
        const closes = ['ours closes 2', 'v3 closes 2', 'instance', `${other} closes 1`, 'class'];
        assert.equal(lines, ['Shop true', ...opens, ...closes], stderr);
      });
    }
  }

  test(`${names}: our error is printed while a clean-up of 0.3.0 hangs`, async () => {
    const { exit, stderr } = await runWith(
      names,
      `v3.OnEnd()(() => new Promise(() => setImmediate(() => process.exit(3))));
      ours.OnEnd()(() => { throw new Error('it leaked'); });
      await ours.run(() => {});`,
    );
    assert.is(exit, 3);
    assert.match(stderr, /it leaked/);
  });
}

/** Acts as the listeners of Sentry and pm2 do. */
const EXITS_IF_ALONE = `process.on('uncaughtException', (error) => {
  if (process.listenerCount('uncaughtException') > 1) return;
  console.error(error);
  process.exit(1);
});`;
const SURVIVES_ONCE = `process.once('uncaughtException', () => { console.log('survived'); ${CRASH} });`;

for (const old of ['v1', 'v2', 'v3']) {
  const names = [old, 'ours'];
  const { source, checks, inits, ends } = traced(names);

  for (const runners of [[old], names]) {
    const title = `${names}, run by ${runners}`;
    const crashBeside = (neighbour) => runWith(names, neighbour + source + serve(runners) + CRASH);

    test(`${title}: a listener that exits only when alone does so`, async () => {
      const { exit, stderr } = await crashBeside(EXITS_IF_ALONE);
      assert.is(exit, 1);
      assert.match(stderr, PRINTED_ONCE);
    });

    test(`${title}: with node:domain, the crash after one that was survived ends both`, async () => {
      const { lines, exit, stderr } = await crashBeside(`import 'node:domain'; ${SURVIVES_ONCE}`);
      assert.equal([lines, exit], [[...checks, ...inits, 'survived', ...ends], 1]);
      assert.match(stderr, PRINTED_ONCE);
    });
  }

  test(`${names}, run by both: a crash ends a worker thread`, async () => {
    const { lines } = await runWith(
      names,
      `import { isMainThread, Worker } from 'node:worker_threads';
      if (isMainThread) new Worker(new URL(import.meta.url)).on('error', (error) => console.log(error.message));
      else { ${serve(names)} ${CRASH} }`,
    );
    assert.equal(lines, ['a crash']);
  });
}

for (const names of [
  ['v1', 'ours'],
  ['v1', 'v2', 'v3', 'ours'],
  ['ours', 'v3', 'v2', 'v1'],
]) {
  const oldestFirst = ['v1', 'v2', 'v3', 'ours'].filter((name) => names.includes(name));
  const { source, checks, inits, ends } = traced(oldestFirst);

  test(`${names}, run by all: a signal ends all, and so does a crash`, async () => {
    const signalled = await runWith(names, `${source + serve(names)} process.kill(process.pid);`);
    assert.equal(signalled.lines, [...checks, ...inits, ...ends]);
    assert.ok(['SIGTERM', 143].includes(signalled.exit));
    const crashed = await runWith(names, source + serve(names) + CRASH);
    assert.equal([crashed.lines, crashed.exit], [[...checks, ...inits, ...ends], 1]);
    assert.match(crashed.stderr, PRINTED_ONCE);
  });
}

test.run();
