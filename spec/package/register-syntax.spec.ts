// `register` leaves a file uncompiled only if the running Node can parse it.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { mustExecute } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';

const HEAD = `import { Memoize } from 'attribute-handlers/handlers';
const one = Memoize()(() => 1);
`;

async function printedBy(source) {
  const cwd = linkedProject({ 'main.js': HEAD + source });
  const args = ['--import', 'attribute-handlers/register', 'main.js'];
  return (await mustExecute(process.execPath, args, { cwd })).lines;
}

test('`using` and `await using` run on every Node', async () => {
  const lines = await printedBy(`{
    using first = { [Symbol.dispose]: () => console.log('first') };
    await using second = { [Symbol.asyncDispose]: async () => console.log('second') };
    console.log(one());
  }`);
  assert.equal(lines, ['1', 'second', 'first']);
});

test('an accessor without a decorator runs', async () => {
  const lines = await printedBy('console.log(new (class { accessor size = one() })().size);');
  assert.equal(lines, ['1']);
});

test('a file that has those words only as names stays as it is written', async () => {
  const job = 'function job(using) { const accessor = () => using; }';
  assert.equal(await printedBy(`${job}\nconsole.log(String(job));`), [job]);
});

test.run();
