// The order of the folders in docs/layout.md is the order in which they may import each other.
import { dirname, join, sep } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { filesIn, read, SOURCES } from './samples.js';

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

test('no files import each other in a circle, types included', () => {
  const importsOf = (file) =>
    [...read(file).matchAll(/from '(\.[^']*)\.js'/g)].map(([, path]) =>
      join(dirname(file), `${path}.ts`),
    );
  const circles = [];
  const visited = new Set();
  function visit(file, path) {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    if (visited.has(file) || !SOURCES.includes(file)) return;
    visited.add(file);
    for (const imported of importsOf(file)) visit(imported, [...path, file]);
  }
  for (const file of SOURCES) visit(file, []);
  assert.equal([circles, visited.size], [[], SOURCES.length]);
});

test.run();
