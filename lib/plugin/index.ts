// The plug-in's entry point. `hosts/` has an adapter for each host (a bundler, Jest or Node's
// module loader) that passes the host's files to `transform.ts`. Adapters may import the rest of
// `plugin/` and earlier layers. `.config/build.js` makes the package's entry points from these
// exports.
export { bun } from './hosts/bun.js';
export { esbuild } from './hosts/esbuild.js';
export { jest } from './hosts/jest.js';
export { loader } from './hosts/loader.js';
export { load, register } from './hosts/register.js';
export { rolldown } from './hosts/rolldown.js';
export { rollup } from './hosts/unplugin.js';
export { vite } from './hosts/vite.js';
export { rspack, webpack } from './hosts/webpack.js';
export { importTransformPeers as initialize } from './peers.js';
