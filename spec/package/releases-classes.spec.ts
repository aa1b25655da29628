// Classes, values and uses that several releases have a hand in.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runWith, tracedClass } from './releases.js';

const hooksOf = (name) => `
  @${name}.OnInit() ${name}Open() { console.log('${name} opens', this.id); }
  @${name}.OnEnd() ${name}Close() { console.log('${name} closes', this.id); }`;

for (const legacy of [false, true]) {
  const dialect = legacy ? 'legacy' : 'standard';

  for (const names of [
    ['second', 'ours'],
    ['ours', 'second'],
    ['ours', 'later'],
  ]) {
    const [older, newer] = names.includes('later') ? names : ['second', 'ours'];
    const run = async (program, flags) => {
      const { lines, stderr, status } = await runWith(names, program, { legacy, flags });
      assert.is(status, 0, stderr);
      return lines;
    };

    for (const [own, other] of [names, names.toReversed()]) {
      const title = `${dialect}, ${names}: ${own}`;

      test(`${title} has a @Package() for the hooks of ${other}, and for those of both`, async () => {
        const lines = await run(`
          @${own}.Package('Shop') class Theirs { id = 1; ${hooksOf(other)} }
          @${own}.Package() class Both { id = 2; ${hooksOf(own)} ${hooksOf(other)} }
          class Heir extends Theirs { id = 3; }
          const made = [new Theirs(), new Both(), new Heir()];
          console.log(${other}.packageOf(Theirs).name, ${other}.packageOf(Both).class === Both);
          console.log(${own}.packageOf(Theirs).class === Theirs, ${other}.packageOf(Both).parent);
          await ${own}.run(() => {});`);
        const idsOf = (name) => (name === own ? [2] : [1, 2, 3]);
        const opens = [older, newer].flatMap((name) =>
          idsOf(name).map((id) => `${name} opens ${id}`),
        );
        const closes = opens.toReversed().map((line) => line.replace('opens', 'closes'));
        assert.equal(lines, ['Shop true', 'true undefined', ...opens, ...closes]);
      });

      test(`${title} disposes of an instance and of a class in both`, async () => {
        const lines = await run(`
          @${own}.Package() class Both { constructor(public id) {} ${hooksOf(own)} ${hooksOf(other)} }
          const first = new Both(1), kept = new Both(2);
          await ${own}.init();
          await ${own}.dispose(first);
          await ${own}.dispose(first);
          console.log('instance');
          await ${own}.dispose(Both);
          console.log('class');
          await ${own}.end();`);
        const closes = (id) => [`${newer} closes ${id}`, `${older} closes ${id}`];
        assert.equal(lines.slice(4, 7), [...closes(1), 'instance']);
        assert.equal([lines.slice(7, 9).sort(), lines.slice(9)], [closes(2).sort(), ['class']]);
      });
    }

    const other = names.find((name) => name !== 'ours');

    test(`${dialect}, ${names}: compose takes the uses of ${other}, or refuses them`, async () => {
      const lines = await run(`
        const Both = ours.compose(() => [ours.Double(), ${other}.Double(), ${other}.Trace()]);
        const Traced = ours.compose(() => ${other}.Trace());
        @Traced() @ours.Package('Shop') class Users { @Both() count() { return 1; } }
        console.log(new Users().count(), ${other}.Trace.has(Users, 'count'));
        try { class A { @Traced() field = 1; } } catch (error) { console.log(error.code); }
        try { class B { @ours.params(${other}.Trace()) run(id) {} } } catch (error) { console.log(error.code); }
        await ours.check();`);
      const checks = [`${other} check Shop.count`, `${other} check Shop.Users`];
      assert.equal(lines, ['4 true', 'WRONG_PLACE', 'WRONG_PLACE', ...checks]);
    });

    test(`${dialect}, ${names}: the plug-in serves both`, async () => {
      const program = `import { OnInit } from 'attribute-handlers/handlers';
        class Both { id = 1; @OnInit() open() { console.log('opens'); } ${hooksOf(other)} }
        new Both();
        await ours.init();
        console.log(${other}.packageOf(Both).name);`;
      const lines = await run(program, ['--import', 'attribute-handlers/register']);
      assert.equal(
        [lines.slice(0, 2).sort(), lines[2]],
        [['opens', `${other} opens 1`].sort(), 'Both'],
      );
    });
  }

  test(`${dialect}: the @Package() of 0.2.0 still serves 0.1.0`, async () => {
    const names = ['ours', 'first', 'second'];
    const { source, start } = tracedClass(names, 'second');
    const { lines } = await runWith(names, `${source} await ours.init();`, { legacy });
    assert.equal(lines, start);
  });
}

for (const order of ['second ours', 'ours second', 'ours later', 'later ours']) {
  const names = order.split(' ');
  const other = names.find((name) => name !== 'ours');

  test(`${order}: attach, attachMembers and mark take its uses, and dispose finds them`, async () => {
    const { lines } = await runWith(
      names,
      `const Util = ours.definePackage('Util');
      ours.attach(ours.scalar(1), ${other}.Trace(), { symbol: 'box', package: Util });
      const Users = ours.attachMembers(class Users { list() {} }, { list: ${other}.Trace() });
      function job() { return 1; }
      ours.mark(job, ${other}.Trace());
      try { ours.mark(() => 1, ${other}.Double()); } catch (error) { console.log(error.code); }
      const Constant = ${other}.wrap({ name: 'Constant' }, () => ({ get: () => 7 }));
      const real = {}, wrapped = ours.attach(real, Constant());
      console.log(wrapped.any, ours.unwrap(wrapped) === real, ours.reftype(${other}.scalar(1)));
      await ours.init();
      await Util.dispose();
      await ours.dispose(Users);
      await ours.dispose(job);
      console.log(${other}.Trace.has(job), ${other}.Trace.declarations().length);
      await ours.dispose({}).catch((error) => console.log(error.code));
      await ours.end();`,
    );
    const phases = ['check', 'init', 'end'].flatMap((phase) =>
      ['Util.box', 'Users.list', 'main.job'].map((place) => `${other} ${phase} ${place}`),
    );
    assert.equal(lines, ['CANNOT_REPLACE', '7 true SCALAR', ...phases, 'false 0', 'BAD_TARGET']);
  });

  test(`${order}: the runtime that a file has kept gives both their places, and hot reload`, async () => {
    const [early, late] = names;
    const { lines } = await runWith(
      [early],
      `const runtime = globalThis[Symbol.for('attribute-handlers.plugin.1')];
      const releases = [${early}, await import('${late}')];
      runtime.startModule('hot.ts');
      for (const { Trace } of releases) Trace(...runtime.announce(Trace, 'hot.ts', 7))(function job() {});
      const places = () => releases.flatMap(({ Trace }) => Trace.declarations()).map(({ file, line }) => file + line);
      console.log(places().join());
      runtime.dropModule('hot.ts');
      console.log(places().length);`,
    );
    assert.equal(lines, ['hot.ts7,hot.ts7', '0']);
  });

  test(`${order}: a module that goes takes the instances that it made, of either release`, async () => {
    const classes = names.map(
      (name) => `@${name}.Package() class Of_${name} { id = 1; ${hooksOf(name)} }`,
    );
    const { lines } = await runWith(
      names,
      `const runtime = globalThis[Symbol.for('attribute-handlers.plugin.1')];
      ${classes.join('\n')}
      const makeBoth = () => [${names.map((name) => `new Of_${name}()`)}];
      runtime.startModule('hot.ts');
      const leave = runtime.enterModule('hot.ts');
      makeBoth();
      leave();
      for (const kept of makeBoth()) kept.id = 2;
      await ours.init();
      runtime.dropModule('hot.ts');
      await ours.init();
      console.log('dropped');
      await ours.end();`,
    );
    const closed = lines
      .slice(0, lines.indexOf('dropped'))
      .filter((line) => line.includes('closes'));
    assert.equal(closed.sort(), names.map((name) => `${name} closes 1`).sort());
  });
}

test('0.2.0 refuses what it cannot do for this release', async () => {
  const { lines } = await runWith(
    ['second', 'ours'],
    `try { second.attach({}, ours.Trace()); } catch (error) { console.log(error.code); }
    await second.dispose(ours.attach({}, ours.Trace())).catch((error) => console.log(error.code));`,
  );
  assert.equal(lines, ['BAD_TARGET', 'BAD_TARGET']);
});

test.run();
