// Unusual programs that run without the plug-in, and have to print the same with it.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { onEsbuild, onTscAsCommonJs } from './hosts.js';

const OWN = `export function log(..._args: any[]): any {}
export const put = (_first: unknown, second: unknown) => second;`;

function projectOf(main) {
  return { 'own.ts': OWN, 'main.ts': `import { log, put } from './own.js';\n${main}` };
}

async function printsOnBothHosts(main, expected) {
  for (const run of [onEsbuild, onTscAsCommonJs])
    assert.equal(await run('legacy', projectOf(main)), expected);
}

test('a file may have its own Symbol, Object, Reflect and Promise', async () => {
  const main = `const [Symbol, Promise, Object, Reflect] = ['a', 'b', 'c', 'd'];
class Table { @log static find() {} static one = new Table(); }
console.log(Symbol, Promise, Object, Reflect, Table.one instanceof Table);`;
  // tsc's own output needs the global `Object`.
  assert.equal(await onEsbuild('legacy', projectOf(main)), ['a b c d true']);
});

test('a name that shadows the imported mark is not mark', async () => {
  const main = `import { mark } from 'attribute-handlers';
import * as api from 'attribute-handlers';
function time(mark: (text: string) => void) { mark('parameter'); }
time(console.log);
{ const api = { mark: console.log }; api.mark('constant'); }`;
  await printsOnBothHosts(main, ['parameter', 'constant']);
});

test('a callee is evaluated once, before its arguments', async () => {
  const main = `function count() {
  let reads = 0;
  const holder = { get Next() { reads++; return () => 0; } };
  put(1, holder.Next());
  return reads;
}
function clear() {
  let current: any = { Add: () => 'added' };
  return put(1, current.Add(current = undefined));
}
console.log(count(), clear());`;
  await printsOnBothHosts(main, ['1 added']);
});

test('a namespace may have a member of its own name', async () => {
  const main = `namespace Api { export class Users { @log m() {} } export const Api = 'v1'; }
namespace Split { export const Split = 'v2'; }
namespace Split { export class Users { @log m() {} } }
console.log(typeof Api.Users, Api.Api, typeof Split.Users, Split.Split);`;
  await printsOnBothHosts(main, ['function v1 function v2']);
});

test.run();
