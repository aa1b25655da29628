// The order of the folders in docs/layout.md is the order in which they may import each other.
import { dirname, join, sep } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { filesIn, read } from './samples.js';

const FLOORS = [...read('docs/layout.md').matchAll(/^\| `lib\/([\w-]+)\/`/gm)].map(
  (match) => match[1],
);

const folderOf = (file) => file.split(sep)[1];
const inFolders = filesIn('lib', '.ts').filter((file) => file.split(sep).length > 2);
const imports = inFolders.flatMap((file) =>
  [...read(file).matchAll(/from '(\.[^']*)'/g)]
    .map(([, path]) => ({ file, imported: join(dirname(file), path) }))
    .filter(({ imported }) => imported.split(sep).length > 2),
);

test('the page lists every folder', () => {
  assert.equal(FLOORS.toSorted(), [...new Set(inFolders.map(folderOf))].sort());
});

test('a folder imports only from those before it', () => {
  const floorOf = (file) => FLOORS.indexOf(folderOf(file));
  assert.ok(imports.length);
  assert.equal(
    imports.filter(({ file, imported }) => floorOf(imported) > floorOf(file)),
    [],
  );
});

test("no folder reaches into another's state", () => {
  const ofState = imports.filter(({ imported }) => imported.endsWith(`${sep}state.js`));
  assert.ok(ofState.length);
  assert.equal(
    ofState.filter(({ file, imported }) => folderOf(file) !== folderOf(imported)),
    [],
  );
});

test.run();
