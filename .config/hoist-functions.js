import { readFileSync, writeFileSync } from 'node:fs';
import { decode, encode } from '@jridgewell/sourcemap-codec';

// esbuild indents all that is nested, so the top level can be told by the start of a line.
const FUNCTION_START = /^(async )?function\b/;
const FUNCTION_END = '}';
const SOURCE_NAME = /^\/\/ \S+\.ts$/;

/**
 * Moves the function declarations of a file that esbuild has written to its top, and updates its
 * source map. The engine hoists them anyway, so the code means the same. But a program's minifier
 * can then join the variables into one statement, and gzip finds more repeats among the classes.
 */
export function hoistFunctions(file) {
  const map = JSON.parse(readFileSync(`${file}.map`, 'utf8'));
  const mappings = decode(map.mappings);
  const functions = [];
  const rest = [];
  let section = rest;
  for (const [index, text] of readFileSync(file, 'utf8').split('\n').entries()) {
    if (FUNCTION_START.test(text)) section = functions;
    // These comments would mislead, once a source file's code is in two places.
    if (!SOURCE_NAME.test(text)) section.push({ text, mapping: mappings[index] ?? [] });
    if (text === FUNCTION_END) section = rest;
  }
  const lines = [...functions, ...rest];
  map.mappings = encode(lines.map(({ mapping }) => mapping));
  writeFileSync(file, lines.map(({ text }) => text).join('\n'));
  writeFileSync(`${file}.map`, JSON.stringify(map));
}
