import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** The most bytes, gzipped, that a page pays for `run` and one ready-made attribute. */
export const BUDGETS = { OnInit: 32_000, Memoize: 38_000, Watch: 41_000 };

export function runWith(name) {
  return `export { run } from 'attribute-handlers';
    export { ${name} } from 'attribute-handlers/handlers';`;
}

/** Minifies a module of the project in `folder`, with all that it imports. */
export function bundle(folder, contents, platform = 'browser') {
  const [output] = buildSync({
    stdin: { contents, resolveDir: folder },
    platform,
    // Through a link, this repository's `paths` would bring in the core's sources as well.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  }).outputFiles;
  return { text: output.text, gzipped: gzipSync(output.contents, { level: 9 }).length };
}
