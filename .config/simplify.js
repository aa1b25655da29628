// esbuild's minifier, which most bundles of a page go through, does not fold single-use variables
// or merge branches as far as terser does. So the files that a page loads have that done already.

import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { minify } from 'terser';

/** Rewrites a built file and its source map. Names, layout and `@__PURE__` comments stay. */
export async function simplify(file) {
  const source = readFileSync(file, 'utf8');
  // Kept from being inlined, since the tests make a later release by changing this one number.
  const [generation] = /^var GENERATION = .*/m.exec(source);
  const { code, map } = await minify(source.replace(generation, ''), {
    module: true,
    ecma: 2020,
    mangle: false,
    // An inlined function would be made anew at each call, and sequences compress worse.
    compress: { passes: 3, reduce_funcs: false, inline: 2, sequences: false, join_vars: false },
    format: { beautify: true, preserve_annotations: true, preamble: generation },
    sourceMap: { content: readFileSync(`${file}.map`, 'utf8'), url: `${basename(file)}.map` },
  });
  writeFileSync(file, code);
  writeFileSync(`${file}.map`, map);
}
