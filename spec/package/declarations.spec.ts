import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ROOT } from '../support/processes.js';

const DIST = join(ROOT, 'dist');
const RELATIVE_IMPORT = /^(?! *\/?\*).*?(?:from |import |import\()['"](\.[^'"]*)\.js['"]/gm;

test('the build has the declarations that its entry points reach, their maps, and no others', () => {
  const files = readdirSync(DIST, { recursive: true }).map((name) => join(DIST, name));
  const declarations = files.filter((file) => /\.d\.c?ts$/.test(file));
  const reached = new Set(declarations.filter((file) => dirname(file) === DIST));
  for (const file of reached) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT))
      reached.add(join(dirname(file), `${path}.d.ts`));
  }
  assert.equal(declarations.sort(), [...reached].sort());
  const mapped = declarations.filter((file) => dirname(file) !== DIST);
  assert.equal(
    files.filter((file) => file.endsWith('.d.ts.map')).sort(),
    mapped.map((file) => `${file}.map`).sort(),
  );
});

test.run();
