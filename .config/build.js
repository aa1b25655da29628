// Bundles each entry point into one file: Node takes longer to load many small modules than to run them.
import { execSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { build } from 'esbuild';
import { groupFunctions } from './group-functions.js';
import { licensesOf } from './licenses.js';
import { pruneDeclarations } from './prune-declarations.js';
import { simplify } from './simplify.js';

const LIBRARY = {
  index: 'lib/index.ts',
  handlers: 'handlers/index.ts',
  session: 'handlers/session/index.ts',
};
const HOSTS = [
  'vite',
  'esbuild',
  'rollup',
  'rolldown',
  'webpack',
  'rspack',
  'loader',
  'bun',
  'jest',
];
const COMMAND = { cli: 'lib/cli/main.ts', inspector: 'lib/cli/inspector.ts' };

const SHARED = {
  outdir: 'dist',
  bundle: true,
  target: 'es2022',
  platform: 'neutral',
  packages: 'external',
  external: ['attribute-handlers'],
  sourcemap: true,
  // The package ships the sources themselves.
  sourcesContent: false,
  metafile: true,
};

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  ...SHARED,
  format: 'esm',
  entryPoints: { ...LIBRARY, ...COMMAND },
});
await build({
  ...SHARED,
  format: 'cjs',
  entryPoints: LIBRARY,
  outExtension: { '.js': '.cjs' },
  define: { builtInRequire: 'require' },
});

const SWAPS_FOR_A_PAGE = new Map([
  [resolve('lib/lifecycle/process/process-hooks.js'), 'lib/lifecycle/process/no-process-hooks.ts'],
  [resolve('lib/setup/node.js'), 'lib/setup/browser.ts'],
]);
const withoutProcess = {
  name: 'without-process',
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ resolveDir, path }) => {
      const swap = SWAPS_FOR_A_PAGE.get(resolve(resolveDir, path));
      return swap && { path: resolve(swap) };
    });
  },
};
await build({
  ...SHARED,
  format: 'esm',
  entryPoints: { browser: LIBRARY.index },
  plugins: [withoutProcess],
  define: { builtInRequire: 'undefined' },
});
groupFunctions('dist/browser.js');
await simplify('dist/browser.js');
await simplify('dist/handlers.js');

// The plug-in is CommonJS, which every kind of configuration file can load.
// Its small libraries are bundled, so that nobody has to install them. `peers.ts` loads the large ones.
const plugIn = await build({
  ...SHARED,
  platform: 'node',
  packages: 'bundle',
  mainFields: ['module', 'main'],
  format: 'cjs',
  entryPoints: { plugin: 'lib/plugin/index.ts' },
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'moduleUrl' },
  banner: { js: "const moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
});
writeFileSync('dist/plugin.licenses.txt', licensesOf(Object.keys(plugIn.metafile.inputs)));
const FROM_PLUGIN = "import plugin from './plugin.cjs';\n";
const PLUGIN_TYPES = "'./types/lib/plugin/index.js'";
for (const host of HOSTS) {
  writeFileSync(`dist/${host}.js`, `${FROM_PLUGIN}export default plugin.${host};\n`);
  writeFileSync(`dist/${host}.cjs`, `module.exports = require('./plugin.cjs').${host};\n`);
  writeFileSync(`dist/${host}.d.ts`, `export { ${host} as default } from ${PLUGIN_TYPES};\n`);
  writeFileSync(
    `dist/${host}.d.cts`,
    `import { ${host} } from ${PLUGIN_TYPES};\nexport = ${host};\n`,
  );
}
writeFileSync(
  'dist/loader-hooks.js',
  `${FROM_PLUGIN}export const { initialize, load } = plugin;\n`,
);
writeFileSync('dist/register.cjs', "require('./plugin.cjs').register();\n");
writeFileSync('dist/register.d.cts', 'export {};\n');

// `require` and `import` must give the very same attributes, kernel and types. So where Node cannot
// require an ES module, `import` gets the CommonJS build too, and there is one set of declarations.
for (const [name, source] of Object.entries(LIBRARY)) {
  const names = metafile.outputs[`dist/${name}.js`].exports.join(', ');
  const reexport = `import built from './${name}.cjs';\nexport const { ${names} } = built;\n`;
  writeFileSync(`dist/${name}.from-cjs.js`, reexport);
  writeFileSync(`dist/${name}.d.ts`, `export * from './types/${source.replace(/ts$/, 'js')}';\n`);
}
execSync('tsc -p .config/tsconfig.build.json', { stdio: 'inherit' });
writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n');

// Below that manifest the package cannot name itself, which shows once it is linked.
for (const name of readdirSync('dist/types/handlers', { recursive: true })) {
  if (!name.endsWith('.d.ts')) continue;
  const file = join('dist/types/handlers', name);
  const core = relative(dirname(file), 'dist/types/lib/index.js').replaceAll('\\', '/');
  const text = readFileSync(file, 'utf8');
  writeFileSync(file, text.replace(/(['"])attribute-handlers\1/g, `'${core}'`));
}

// tsc writes a declaration for every source, but the entry points' types need only some of them.
const entryTypes = [...Object.keys(LIBRARY), ...HOSTS].map((name) => `dist/${name}.d.ts`);
pruneDeclarations('dist/types', entryTypes);
