// Bundles each entry point into one file: Node takes longer to load many small modules than to run them.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: {
    index: 'lib/index.ts',
    handlers: 'handlers/index.ts',
    session: 'handlers/session/index.ts',
    cli: 'lib/cli/main.ts',
    inspector: 'lib/cli/inspector.ts',
  },
  outdir: 'dist',
  bundle: true,
  format: 'esm',
  target: 'es2022',
  platform: 'neutral',
  packages: 'external',
  external: ['attribute-handlers'],
  sourcemap: true,
  // The package ships the sources themselves.
  sourcesContent: false,
});
