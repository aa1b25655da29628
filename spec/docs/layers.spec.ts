// The order of the folders in docs/layout.md is the order in which they may import each other.
import { dirname, join, sep } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { filesIn, read, SOURCES } from './samples.js';

const LAYERS = [...read('docs/layout.md').matchAll(/^\| `lib\/([\w-]+)\/`/gm)].map(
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
  assert.equal(LAYERS.toSorted(), [...new Set(inFolders.map(folderOf))].sort());
});

test('the layers are these eight, in this order', () => {
  const layers = ['core', 'compat', 'lifecycle', 'attributes', 'wrap', 'setup', 'plugin', 'cli'];
  assert.equal(LAYERS, layers);
});

test('lib/ imports nothing from handlers/, but for the command', () => {
  const FROM_HANDLERS = /^(import|export) [^;]*'((\.\.\/)+handlers\/|attribute-handlers\/)/m;
  const importers = filesIn('lib', '.ts').filter((file) => FROM_HANDLERS.test(read(file)));
  assert.equal(
    importers.filter((file) => folderOf(file) !== 'cli'),
    [],
  );
});

test('a folder imports only from those before it', () => {
  const layerOf = (file) => LAYERS.indexOf(folderOf(file));
  assert.ok(imports.length);
  assert.equal(
    imports.filter(({ file, imported }) => layerOf(imported) > layerOf(file)),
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
