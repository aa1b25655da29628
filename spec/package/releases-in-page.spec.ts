// What the browser build does beside other releases, and what it refuses.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { writeFiles } from '../support/processes.js';
import { folder, installedFor, oldestFirst, runWith, tracedClass } from './releases.js';

// With the process hidden, the one build that we keep of each older release acts as in a page.
const built = join(installedFor('second'), 'dist');
copyFileSync(join(built, 'index.js'), join(built, 'browser.js'));
writeFiles(folder, {
  'node_modules/page/package.json': { type: 'module', main: 'index.js' },
  'node_modules/page/index.js': 'globalThis.process = undefined;',
});

async function runInPage(names, program, legacy = false) {
  const flags = ['--conditions', 'browser'];
  const result = await runWith(['page', ...names], program, { legacy, flags });
  assert.is(result.status, 0, result.stderr);
  return result;
}

const WARNING =
  /^.* are both loaded\. Their reset, dispose, plug-in, @Package\(\) and look-ups.*\n$/;
const WITH_OLDER = ['first ours', 'ours first', 'second ours', 'ours second'];
const CROWDS = ['first ours second', 'second ours first', 'ours first second', 'ours second first'];

for (const order of [...WITH_OLDER, ...CROWDS, 'ours later', 'later first ours second']) {
  const names = order.split(' ');
  const { source, start, stop } = tracedClass(names);
  const program = names.includes('later') ? `@later.Package('Shop') ${source}` : source;

  for (const runner of new Set(['ours', oldestFirst(names)[0]])) {
    test(`${order}: the run of ${runner} reaches all, with one warning`, async () => {
      const main = `await ${runner}.run(() => console.log('main'));`;
      const { lines, stderr } = await runInPage(names, program + main);
      assert.equal(lines, [...start, 'main', ...stop]);
      assert.match(stderr, WARNING);
    });
  }
}

test('where 0.2.0 has met 0.1.0 and warned, a second warning names the limits of a page', async () => {
  const names = ['first', 'second', 'ours'];
  const { source, start, stop } = tracedClass(names);
  const { lines, stderr } = await runInPage(names, `${source} await first.run(() => {});`);
  assert.equal(lines, [...start, ...stop]);
  assert.match(stderr.replace(/^.*0\.1\.0 and 0\.2\.0.*\n/, ''), WARNING);
});

for (const order of WITH_OLDER) {
  const names = order.split(' ');
  const [early, late] = names;
  const [older] = oldestFirst(names);

  test(`${late}, loaded after ${early} has started, catches up`, async () => {
    const { lines } = await runInPage(
      [early],
      `await ${early}.init();
      const late = await import('${late}');
      await new Promise((resolve) => late.ATTR({ name: 'Wait', phases: ['init'] }, resolve)()({}));
      late.Trace()(function job() {});
      await ${early}.end();`,
    );
    assert.equal(
      lines,
      ['check', 'init', 'end'].map((phase) => `${late} ${phase} main.job`),
    );
  });

  test(`${order}: a failed init rolls the older back, under legacy decorators too`, async () => {
    const { source, start, stop } = tracedClass(names);
    const program = `${source.replace('ours.Trace()', "ours.Trace('init')")}
      await ours.init().catch((error) => console.log(error.code));`;
    const { lines } = await runInPage(names, program, true);
    assert.equal(lines, [...start, ...stop.slice(1), 'INIT_FAILED']);
  });

  test(`${order}: values serve both, and all but the method mark take the older uses`, async () => {
    const { lines } = await runInPage(
      names,
      `const Util = ours.definePackage('Util');
      ours.attach(ours.scalar(1), ${older}.Trace(), { symbol: 'box', package: Util });
      ours.attachMembers(class Users { list() {} }, { list: ${older}.Trace() });
      ours.mark(function job() {}, ours.compose(() => ${older}.Trace())());
      try { Util.mark(() => {}, ${older}.Trace()); } catch (error) { console.log(error.code); }
      const Constant = ${older}.wrap({ name: 'Constant' }, () => ({ get: () => 7 }));
      const real = {}, wrapped = ours.attach(real, Constant());
      console.log(wrapped.any, ours.unwrap(wrapped) === real, ${older}.reftype(ours.scalar(1)));
      await ours.check();`,
    );
    const checks = ['Util.box', 'Users.list', 'main.job'].map((place) => `${older} check ${place}`);
    assert.equal(lines, ['BAD_TARGET', '7 true SCALAR', ...checks]);
  });
}

const hookOf = (name) => `@${name}.OnInit() ${name}() { console.log('${name} opens'); }`;
const MAKE = 'new Made(); await ours.init().catch((error) => console.log(error.code));';

for (const other of ['second', 'later']) {
  const names = ['ours', other];
  const opens = oldestFirst(names).map((name) => `${name} opens`);

  for (const legacy of [false, true]) {
    test(`hooks of ${other} need its own @Package(), and are inherited (legacy ${legacy})`, async () => {
      const alone = `@ours.Package() class Made { ${hookOf(other)} }`;
      assert.equal((await runInPage(names, alone + MAKE, legacy)).lines, ['CHECK_FAILED']);
      const heir = `@${other}.Package() class Base { ${hookOf(other)} }
        @ours.Package() class Made extends Base { ${hookOf('ours')} }`;
      assert.equal((await runInPage(names, heir + MAKE, legacy)).lines, opens);
    });
  }

  test(`our decorator may stand above the @Package() of ${other}`, async () => {
    const both = `@ours.Package() @${other}.Package() class Made { ${names.map(hookOf).join(' ')} }`;
    assert.equal((await runInPage(names, both + MAKE)).lines, opens);
  });
}

test('reset and dispose reach only their own release, and a later use is refused', async () => {
  const { lines } = await runInPage(
    ['second', 'ours', 'later'],
    `const theirs = second.Trace()(function theirs() {});
    ours.Trace()(function own() {});
    await ours.init();
    await ours.reset();
    await ours.dispose(theirs).catch((error) => console.log(error.code));
    try { ours.attach({}, later.Trace()); } catch (error) { console.log(error.code); }`,
  );
  assert.equal(lines.slice(4), ['ours end main.own', 'BAD_TARGET', 'BAD_TARGET']);
});

test.run();
