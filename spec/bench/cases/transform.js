import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import plugIn from 'attribute-handlers/rollup';
import { transform } from 'esbuild';
import { measure } from './measure.js';

const [variant, shape] = process.argv.slice(2);
const hasUses = shape === 'usual';

const method = (n) => `  /** Finds the items of list ${n}. */
  ${hasUses ? `@Route('/items/${n}') @Memoize()` : ''}
  async find${n}(id: string, limit = 10): Promise<Item[]> {
    const items = await this.store.query({ list: ${n}, id });
    if (!items.length) throw new Error('nothing found for ' + id);
    return items.filter((item) => item.isVisible).slice(0, limit);
  }
`;
const source = `${hasUses ? "import { Memoize } from 'attribute-handlers/handlers';" : ''}
import { type Item, Route, type Store } from './shared.js';
export class Items {
  constructor(private readonly store: Store) {}
${Array.from({ length: 10 }, (_, n) => method(n)).join('\n')}}`;
const file = resolve('items.ts');
writeFileSync(file, source);

const { transform: hook } = plugIn();
const handler = hook.handler ?? hook;
const isDone = {
  ours: () => !!handler(source, file)?.map === hasUses,
  esbuild: async () =>
    !!(await transform(source, { loader: 'ts', target: 'es2022', sourcemap: true })).map,
}[variant];

await measure(500, async (count) => {
  let done = 0;
  for (let n = 0; n < count; n++) done += Number(await isDone());
  return done;
});
