// The build makes an entry point of each host.
export { bun } from './hosts/bun.js';
export { esbuild } from './hosts/esbuild.js';
export { jest } from './hosts/jest.js';
export { load, register } from './hosts/loader.js';
export { rollup } from './hosts/rollup.js';
export { vite } from './hosts/vite.js';
export { rspack, webpack } from './hosts/webpack.js';
