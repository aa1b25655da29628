import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { mustExecute, writeFiles } from '../../support/processes.js';
import { link } from '../../support/projects.js';
import { CONFIGS } from '../plug-in-hosts.js';
import { NEWEST_NODE, tool } from '../toolchains.js';
import { HERE, LEGACY, node, SHOP } from './shared.js';

const PAGE = `import { checked } from '../shop.ts';
export default async function Page() {
  await checked;
  return <p>built</p>;
}`;

async function buildNextApp(app, installed) {
  cpSync(installed, join(app, 'node_modules/attribute-handlers'), { recursive: true });
  writeFiles(app, {
    'package.json': { type: 'module' },
    'tsconfig.json': LEGACY,
    'manual.js': CONFIGS['next.config.js'],
    'next.config.js': `import manual from './manual.js';
export default {
  turbopack: { ...manual.turbopack, root: ${JSON.stringify(tool('../../..'))} },
  typescript: { ignoreBuildErrors: true },
};`,
    'here.ts': HERE,
    'shop.ts': SHOP,
    'app/layout.tsx': 'export default ({ children }) => <html><body>{children}</body></html>;',
    'app/page.tsx': PAGE,
  });
  // Outside CI, Next.js installs what it misses.
  const env = { NEXT_TELEMETRY_DISABLED: '1', CI: 'true' };
  return mustExecute(NEWEST_NODE, [tool('next/dist/bin/next'), 'build'], { cwd: app, env });
}

export const FRAMEWORKS = {
  async 'Next.js: an app builds under Turbopack, with exact places'(cwd) {
    const manifest = createRequire(join(cwd, 'x')).resolve('attribute-handlers/package.json');
    // Turbopack follows no link out of its root, so the app has to be where Next.js is installed.
    const app = mkdtempSync(tool('../next-app-'));
    try {
      const { output } = await buildNextApp(app, dirname(manifest));
      assert.match(output, /Turbopack/);
      assert.match(output, /^Shop\.open shop\.ts:5$/m);
      assert.match(readFileSync(join(app, '.next/server/app/index.html'), 'utf8'), /<p>built/);
    } finally {
      rmSync(app, { recursive: true });
    }
  },

  async 'NestJS: nest build -b swc runs, with the wrong line that the manual warns of'(cwd) {
    link(cwd, '@swc', tool('@swc'));
    link(cwd, 'typescript', tool('typescript-5'));
    writeFiles(cwd, {
      'tsconfig.json': { compilerOptions: { ...LEGACY.compilerOptions, sourceMap: true } },
      'src/here.ts': HERE,
      'src/main.ts': SHOP.replace('here.ts', 'here.js')
        .replace('{ check }', '{ check, Package }')
        .replace('export class', "@Package('Shop') export class"),
    });
    await mustExecute(NEWEST_NODE, [tool('@nestjs/cli/bin/nest.js'), 'build', '-b', 'swc'], {
      cwd,
    });
    const { lines } = await node(cwd, '--enable-source-maps', 'dist/main.js');
    assert.match(lines[0], /^Shop\.open .*src\/main\.ts:(?!5$)\d+$/);
  },
};
