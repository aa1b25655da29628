// The build makes an entry point of each host.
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
