// The life cycle of several releases in one process.
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, ROOT } from '../support/processes.js';
import { folder, oldestFirst, runWith, tracedClass, VERSIONS } from './releases.js';

const PAIRS = ['second ours', 'ours second', 'ours later', 'later ours'];
const CROWDS = [
  'first second ours',
  'second first ours',
  'first ours second',
  'second ours first',
  'ours first second',
  'ours second first',
  'later ours second first',
  'first second later ours',
];
const ALL = ['ours', 'later', 'second', 'first'];

for (const order of [...PAIRS, ...CROWDS]) {
  const names = order.split(' ');
  const { source, start, stop } = tracedClass(names);

  for (const runner of new Set(['ours', oldestFirst(names)[0], oldestFirst(names).at(-2)])) {
    test(`${order}: the run of ${runner} reaches all, with one warning`, async () => {
      const program = `${source} await ${runner}.run(() => console.log('main'));`;
      const { lines, stderr } = await runWith(names, program);
      assert.equal(lines, [...start, 'main', ...stop]);
      const [older, newer] = oldestFirst(names.slice(0, 2)).map((name) => VERSIONS[name]);
      assert.match(stderr, new RegExp(`^[^\n]*${older} and ${newer} are both loaded[^\n]*\n$`));
    });
  }
}

for (const names of [ALL, ALL.toReversed()]) {
  const { source, checks, start, stop } = tracedClass(names);
  const report =
    'await ours.init().catch((error) => console.log(error.code, error.errors.length));';

  for (const runner of ALL) {
    test(`${names}: under the run of ${runner}, a signal ends all, and so does process.exit()`, async () => {
      const serve = `setInterval(() => {}, 1000); await ${runner}.run(); console.log('ready');`;
      const served = await runWith(names, source + serve, { steps: [['ready', 'SIGTERM']] });
      assert.equal([served.lines, served.signal], [[...start, 'ready', ...stop], 'SIGTERM']);
      const exited = await runWith(names, `${source} await ${runner}.run(() => process.exit());`);
      assert.equal(exited.lines, [...start, ...stop]);
      assert.equal(exited.stderr.match(/(?<=Trace on )\w+/g), oldestFirst(names).reverse());
    });
  }

  test(`${names}: failed checks come in one error, and a failed init rolls all back`, async () => {
    const checked = await runWith(names, source.replaceAll('Trace()', "Trace('check')") + report);
    assert.equal(checked.lines, [...checks, 'CHECK_FAILED 4']);
    const started = await runWith(
      names,
      source.replace('later.Trace()', "later.Trace('init')") + report,
    );
    assert.equal(started.lines, [...start, ...stop.slice(1), 'INIT_FAILED 1']);
  });

  test(`${names}: the command checks all, and lets none start`, async () => {
    await runWith(names, `${source.replaceAll('Trace()', "Trace('check')")} await second.run();`);
    const args = [join(ROOT, 'dist/cli.js'), 'check', 'main.ts'];
    const { status, stdout, output } = await execute(process.execPath, args, { cwd: folder });
    assert.equal([status, stdout.match(/\w+(?= broke)/g).sort()], [1, names.toSorted()]);
    assert.not.match(output, ' init ');
  });
}

for (const order of PAIRS) {
  const names = order.split(' ');
  const [early, late] = names;

  test(`${late}, loaded after ${early} has started, catches up`, async () => {
    const main = `const late = await import('${late}'); late.Trace()(function job() {}); await late.init();`;
    const { lines } = await runWith(
      [early],
      `await ${early}.run(async () => { ${main} console.log('main'); });`,
    );
    assert.equal(lines, [
      `${late} check main.job`,
      `${late} init main.job`,
      'main',
      `${late} end main.job`,
    ]);
  });

  test(`under the runs of both ${early} and ${late}, a signal or a crash still ends all`, async () => {
    const { source, start, stop } = tracedClass(names);
    const serve = `${source} setInterval(() => {}, 1000);
      await ${early}.run(); await ${late}.run(); console.log('ready');`;
    const signalled = await runWith(names, serve, { steps: [['ready', 'SIGTERM']] });
    assert.equal(signalled.lines, [...start, 'ready', ...stop]);
    assert.ok(signalled.signal === 'SIGTERM' || signalled.status === 143);
    const crashed = await runWith(
      names,
      `${serve} setTimeout(() => { throw new Error('crash'); });`,
    );
    assert.equal([crashed.lines, crashed.status], [[...start, 'ready', ...stop], 1]);
  });

  test(`the reset of ${early} reaches ${late}`, async () => {
    const { source, checks, start, stop } = tracedClass(names);
    const program = `${source} await ${early}.init(); await ${early}.reset(); await ${early}.init();`;
    const { lines } = await runWith(names, program);
    assert.equal(lines, [...start, ...stop, ...start.slice(checks.length)]);
  });

  test(`a signal under the run of ${early} starts no further handler of ${late}`, async () => {
    const program = `${late}.OnInit()(async () => {
        const signalled = new Promise((resolve) => process.once('SIGTERM', resolve));
        // Out of sight for the count of listeners, which would leave the signal to this one.
        globalThis[Symbol.for('signal-exit emitter')] = { count: 1 };
        console.log('ready');
        await signalled;
      });
      ${late}.OnInit()(() => console.log('too late'));
      setInterval(() => {}, 1000);
      await ${early}.run();`;
    const { lines, signal } = await runWith(names, program, { steps: [['ready', 'SIGTERM']] });
    assert.equal([lines, signal], [['ready'], 'SIGTERM']);
  });
}

test('a late failure goes only to the init that came for it', async () => {
  const { lines } = await runWith(
    ['second', 'ours'],
    `@ours.Package() class Login {
      constructor(public user) {}
      @ours.OnInit() async open() { await 0; if (this.user === 'bad') throw new Error('no'); }
    }
    await ours.init();
    const logins = ['good', 'bad', 'good'].map((user) => (new Login(user), ours.init()));
    console.log((await Promise.allSettled(logins)).map(({ status }) => status).join());`,
  );
  assert.equal(lines, ['fulfilled,rejected,fulfilled']);
});

test.run();
