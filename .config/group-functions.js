// gzip finds a repeat only within 32 kB, and codes a near one in fewer bits. So a page's bundle is
// smaller when like code stands together: first the variables and classes, which a minifier can
// then join into one statement, and then the functions, by folder. The classes of wrap/ come last,
// next to the ready-made attributes that use them.

import { readFileSync, writeFileSync } from 'node:fs';
import { decode, encode } from '@jridgewell/sourcemap-codec';

/** Any order is correct. This one was the smallest of those measured. Other folders follow it. */
const FOLDERS = [
  'lifecycle',
  'lifecycle/process',
  'core',
  'compat/older',
  'setup',
  'compat',
  'attributes',
  'attributes/declare',
  'wrap',
  'core/registry',
  'core/replace',
  'attributes/adapters',
  'wrap/lazy',
  'wrap/classes',
  'attributes/lookup',
  'core/utils',
  'wrap/proxy',
];

// esbuild indents all that is nested, so the start of a line tells the top level.
const FUNCTION_START = /^(async )?function\b/;
const FUNCTION_END = '}';
const EXPORTS_START = 'export {';
const SOURCE_COMMENT = /^\/\/ lib\/(?:(.+)\/)?[\w-]+\.ts$/;

/**
 * Moves the function declarations of a file that esbuild has written, and updates its source map.
 * The engine hoists them wherever they stand. The statements of wrap/ may move too, since no other
 * folder imports it.
 */
export function groupFunctions(file) {
  const map = JSON.parse(readFileSync(`${file}.map`, 'utf8'));
  const mappings = decode(map.mappings);
  const statements = [];
  const wrapStatements = [];
  const functions = new Map(FOLDERS.map((folder) => [folder, []]));
  const exports = [];
  let statementsOfFolder = statements;
  let section = statements;
  let folder;
  for (const [index, text] of readFileSync(file, 'utf8').split('\n').entries()) {
    const source = SOURCE_COMMENT.exec(text);
    if (source) {
      // The comment is dropped, since that file's code is now in two places.
      folder = source[1];
      if (!functions.has(folder)) functions.set(folder, []);
      statementsOfFolder = folder?.startsWith('wrap') ? wrapStatements : statements;
      section = statementsOfFolder;
      continue;
    }
    if (FUNCTION_START.test(text)) section = functions.get(folder);
    else if (text === EXPORTS_START) section = exports;
    section.push({ text, mapping: mappings[index] ?? [] });
    if (text === FUNCTION_END) section = statementsOfFolder;
  }
  const lines = [statements, ...functions.values(), wrapStatements, exports].flat();
  map.mappings = encode(lines.map(({ mapping }) => mapping));
  writeFileSync(file, lines.map(({ text }) => text).join('\n'));
  writeFileSync(`${file}.map`, JSON.stringify(map));
}
