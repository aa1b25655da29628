import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import vue from '@vitejs/plugin-vue';
import { build, createServer, preview } from 'vite';
import { writeFiles } from '../../support/processes.js';
import { inChromium } from '../chromium.js';
import { HERE, node, SHOP } from './shared.js';

function configIn(cwd, ...plugins) {
  const attributes = createRequire(join(cwd, 'package.json'))('attribute-handlers/vite');
  const address = { host: '127.0.0.1', port: 0 };
  return {
    ...{ root: cwd, cacheDir: join(cwd, '.vite'), configFile: false, logLevel: 'silent' },
    ...{ server: address, preview: address, optimizeDeps: { include: ['attribute-handlers'] } },
    plugins: [attributes(), ...plugins],
  };
}

async function buildAndRun(cwd, plugin) {
  await build({ ...configIn(cwd, plugin), build: { ssr: 'main.ts' } });
  return (await node(cwd, 'dist/main.js')).lines;
}

async function firstPlace(page, server) {
  try {
    const predicate = (message) => !message.text().startsWith('[vite]');
    const logged = page.waitForEvent('console', { predicate, timeout: 60_000 });
    await page.goto(server.resolvedUrls.local[0]);
    return (await logged).text();
  } finally {
    await server.close();
  }
}

function withState(cwd, options) {
  writeFiles(cwd, {
    'tsconfig.json': { compilerOptions: { target: 'es2022', ...options } },
    'here.ts': HERE,
    'shop.svelte.ts': SHOP.replace('Shop {', 'Shop { count = $state(1);'),
    'main.ts': "import { Shop } from './shop.svelte.ts';\nconsole.log(new Shop().count);",
  });
  return buildAndRun(cwd, svelte({ configFile: false }));
}

export const VITE = {
  async 'Vite: a worker is as any module, served and built'(cwd) {
    writeFiles(cwd, {
      'here.ts': HERE,
      'shop.ts': SHOP,
      'index.html': '<link rel="icon" href="data:,"><script type="module" src="/main.ts"></script>',
      'main.ts': "new Worker(new URL('./shop.ts', import.meta.url), { type: 'module' });",
    });
    await build(configIn(cwd));
    await inChromium(async (page) => {
      assert.equal(await firstPlace(page, await preview(configIn(cwd))), 'Shop.open shop.ts:5');
      const server = await (await createServer(configIn(cwd))).listen();
      assert.equal(await firstPlace(page, server), `Shop.open ${cwd}/shop.ts:5`);
    });
  },

  async 'Vite: a file that is imported as text stays as written'(cwd) {
    const main = "import text from './shop.ts?raw';\nconsole.log(text);";
    writeFiles(cwd, { 'shop.ts': SHOP, 'main.ts': main });
    assert.equal((await buildAndRun(cwd)).join('\n'), SHOP);
  },

  async 'Vite: a Vue file gets no place, and its decorators are compiled'(cwd) {
    writeFiles(cwd, {
      'here.ts': HERE,
      'Shop.vue': `<template><p /></template>
<script setup lang="ts">
import { Package } from 'attribute-handlers';
import { Here } from './here.ts';
@Package('Shop') class Shop { @Here() open() {} }
</script>`,
      'main.ts': `import { check } from 'attribute-handlers';
import { createSSRApp } from 'vue';
import { renderToString } from 'vue/server-renderer';
import Shop from './Shop.vue';
await renderToString(createSSRApp(Shop));
await check();`,
    });
    assert.match((await buildAndRun(cwd, vue())).join(), /^Shop\.open .*dist\/main\.js:\d+$/);
  },

  async 'Vite: $state() beside a decorator needs one of the settings in the manual'(cwd) {
    await assert.rejects(withState(join(cwd, 'neither'), {}), /state_invalid_placement/);
    for (const options of [{ experimentalDecorators: true }, { useDefineForClassFields: false }]) {
      const lines = await withState(join(cwd, ...Object.keys(options)), options);
      assert.deepEqual(lines.sort(), ['1', 'Shop.open shop.svelte.ts:5']);
    }
  },
};
