// The plug-in's paths as they are on Windows, through Node's own rules for it.
import { win32 } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fileFilter, fileOf, relativeTo } from '../../lib/plugin/paths.js';
import { transform } from '../../lib/plugin/transform.js';

const ROOT = 'C:\\my app (old)';
const MAIN = `${ROOT}\\src\\main.ts`;
/** Vite's ids have forward slashes on every system. */
const MAIN_IN_VITE = 'C:/my app (old)/src/main.ts';

test('a bundle shows a path with forward slashes, however the host spells it', () => {
  for (const file of [MAIN, MAIN_IN_VITE, MAIN.replace('C:', 'c:')]) {
    assert.is(relativeTo(ROOT, file, win32), 'src/main.ts');
  }
  assert.is(relativeTo(ROOT, 'C:\\shared\\a.ts', win32), '../shared/a.ts');
  assert.is(relativeTo('\\\\server\\share', '\\\\server\\share\\src\\a.ts', win32), 'src/a.ts');
});

test('a file on another drive has no relative path, and keeps its drive', () => {
  assert.is(relativeTo(ROOT, 'D:\\shared\\a.ts', win32), 'D:/shared/a.ts');
});

test('a query goes, and the prefix of a long path stays', () => {
  assert.is(fileOf(`${MAIN_IN_VITE}?worker_file&type=module`), MAIN_IN_VITE);
  assert.is(fileOf(`\\\\?\\${MAIN}`), `\\\\?\\${MAIN}`);
  assert.is(fileOf(`\\\\?\\${MAIN}?raw`), `\\\\?\\${MAIN}`);
});

test('node_modules is left out with either slash', () => {
  const isIncluded = fileFilter({}, ROOT, win32);
  assert.ok(isIncluded(MAIN));
  assert.not(isIncluded(`${ROOT}\\node_modules\\a\\index.js`));
  assert.not(isIncluded('C:/app/node_modules/a/index.js'));
});

test('globs and regular expressions match with either slash', () => {
  for (const include of [
    'src/**',
    './src/*.ts',
    'src\\*.ts',
    '**/main.ts',
    'C:/*/src/*',
    /\/src\//,
  ]) {
    const isIncluded = fileFilter({ include }, ROOT, win32);
    const files = [MAIN, MAIN_IN_VITE, `${ROOT}\\spec\\other.ts`];
    assert.equal(files.map(isIncluded), [true, true, false], String(include));
  }
});

test('backslashes survive in the code that is written', () => {
  const file = 'C:\\new\\users\\x.js';
  const { code } = transform("import { Tag } from 'attribute-handlers';\nTag()([]);", file);
  assert.ok(code.includes(String.raw`"C:\\new\\users\\x.js"`));
});

test.run();
