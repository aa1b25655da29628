// Unusual programs that run without the plug-in, and have to print the same with it.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { onEsbuild } from './hosts.js';

const OWN = `export function log(..._args: any[]): any {}
export const put = (_first: unknown, second: unknown) => second;`;

function projectOf(main) {
  return { 'own.ts': OWN, 'main.ts': `import { log, put } from './own.js';\n${main}` };
}

test('a file may have its own Symbol, Object, Reflect and Promise', async () => {
  const main = `const [Symbol, Promise, Object, Reflect] = ['a', 'b', 'c', 'd'];
class Table { @log static find() {} static one = new Table(); }
console.log(Symbol, Promise, Object, Reflect, Table.one instanceof Table);`;
  // tsc's own output needs the global `Object`.
  assert.equal(await onEsbuild('legacy', projectOf(main)), ['a b c d true']);
});

test.run();
