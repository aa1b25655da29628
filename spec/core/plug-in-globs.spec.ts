import { posix } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fileFilter } from '../../lib/plugin/paths.js';

test('a glob that starts above the working folder covers that folder too', () => {
  const isIncluded = fileFilter({ include: '../../packages/**' }, '/repo/packages/app', posix);
  const files = ['/repo/packages/app/main.ts', '/repo/packages/lib/db.ts', '/repo/tools/build.ts'];
  assert.equal(files.map(isIncluded), [true, true, false]);
});

test.run();
