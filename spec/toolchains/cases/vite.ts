import assert from 'node:assert/strict';
import { join } from 'node:path';
import { writeFiles } from '../../support/processes.js';
import { CONFIGS } from '../plug-in-hosts.js';
import { tool, vitestIn } from '../toolchains.js';
import { served } from './served.js';
import { HERE, LEGACY, node, SHOP } from './shared.js';

// Always by its command: its API would set NODE_ENV for every later case.
const VITE_COMMAND = tool('vite/bin/vite.js');

export const viteOnLoopback = (command) => [
  VITE_COMMAND,
  command,
  '--host',
  '127.0.0.1',
  '--port',
  '0',
];

/** The manual's set-up, and after ours the `plugin` that `taking` imports. */
export function configureVite(cwd, taking = 'const plugin = () => [];') {
  writeFiles(cwd, {
    'manual.js': CONFIGS['vite.config.js'],
    'vite.config.js': `import manual from './manual.js';
${taking}
export default {
  plugins: [...manual.plugins, plugin()],
  cacheDir: '.vite',
  optimizeDeps: { include: ['attribute-handlers', 'attribute-handlers/handlers'] },
};`,
  });
}

async function buildAndRun(cwd, taking) {
  configureVite(cwd, taking);
  await node(cwd, VITE_COMMAND, 'build', '--ssr', 'main.ts');
  return (await node(cwd, 'dist/main.js')).lines;
}

function withState(cwd, options) {
  writeFiles(cwd, {
    'tsconfig.json': { compilerOptions: { target: 'es2022', ...options } },
    'here.ts': HERE,
    'shop.svelte.ts': SHOP.replace('Shop {', 'Shop { count = $state(1);'),
    'main.ts': "import { Shop } from './shop.svelte.ts';\nconsole.log(new Shop().count);",
  });
  return buildAndRun(cwd, "import { svelte as plugin } from '@sveltejs/vite-plugin-svelte';");
}

const WITH_VUE = "import plugin from '@vitejs/plugin-vue';";
const DIALECTS = { standard: {}, legacy: LEGACY };

const hookedClass = (name) => `
import { OnInit as ${name}Init } from 'attribute-handlers/handlers';
class ${name} { @${name}Init() open() { console.log('app ${name} opened'); } }
new ${name}();
`;

const COMPONENTS = {
  'Setup.vue': `<template><p @click="1" /></template>
<script lang="ts">${hookedClass('Pool')}// The last line.</script>
<script setup lang="ts" generic="T extends Array<string>">${hookedClass('Db')}</script>`,
  'Plain.vue': `<script lang="ts">${hookedClass('Cache')}export default {};\n</script>`,
  'main.ts': `import { init } from 'attribute-handlers';
import { createSSRApp } from 'vue';
import { renderToString } from 'vue/server-renderer';
import './Plain.vue';
import Setup from './Setup.vue';
await renderToString(createSSRApp(Setup));
await init();`,
};
const OPENED = ['Cache opened', 'Pool opened', 'Db opened'];

export const VITE = {
  async 'Vite: a worker is as any module, served and built'(cwd) {
    writeFiles(cwd, {
      'here.ts': HERE.replace('console.log(', "console.log('app', "),
      'shop.ts': SHOP,
      'index.html': '<script type="module" src="/main.ts"></script>',
      'main.ts': "new Worker(new URL('./shop.ts', import.meta.url), { type: 'module' });",
    });
    configureVite(cwd);
    await node(cwd, VITE_COMMAND, 'build');
    await served(cwd, viteOnLoopback('preview'), (step) => step({}, 'Shop.open shop.ts:5'));
    await served(cwd, viteOnLoopback('dev'), (step) => step({}, `Shop.open ${cwd}/shop.ts:5`));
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
    assert.match(
      (await buildAndRun(cwd, "import plugin from '@vitejs/plugin-vue';")).join(),
      /^Shop\.open .*dist\/main\.js:\d+$/,
    );
  },

  async 'Vite: a hooked class in a Vue file needs no @Package()'(cwd) {
    const hooked = (name) => `import { OnInit } from 'attribute-handlers/handlers';
class ${name} { @OnInit() open() { console.log('${name} opened'); } }
new ${name}();`;
    for (const [name, tsconfig] of Object.entries({ standard: {}, legacy: LEGACY })) {
      writeFiles(join(cwd, name), {
        'tsconfig.json': tsconfig,
        'Setup.vue': `<template><p /></template><script setup lang="ts">${hooked('Db')}</script>`,
        'Plain.vue': `<script lang="ts">${hooked('Cache')}\nexport default {};</script>`,
        'main.ts': `import { init } from 'attribute-handlers';
import { createSSRApp } from 'vue';
import { renderToString } from 'vue/server-renderer';
import './Plain.vue';
import Setup from './Setup.vue';
await renderToString(createSSRApp(Setup));
await init();`,
      });
      const lines = await buildAndRun(join(cwd, name), "import plugin from '@vitejs/plugin-vue';");
      assert.deepEqual(lines, ['Cache opened', 'Db opened']);
    }
  },

  async 'Vite: nor does it under the dev server, also after an edit'(cwd) {
    for (const [name, tsconfig] of Object.entries(DIALECTS)) {
      const folder = join(cwd, name);
      writeFiles(folder, {
        ...COMPONENTS,
        'tsconfig.json': tsconfig,
        'index.html': '<script type="module" src="/main.ts"></script>',
      });
      configureVite(folder, WITH_VUE);
      await served(folder, viteOnLoopback('dev'), async (step) => {
        await step({}, ...OPENED);
        const edited = COMPONENTS['Plain.vue'].replaceAll('Cache', 'Queue');
        await step({ 'Plain.vue': edited }, 'Queue opened');
      });
    }
  },

  async 'Vitest: nor does it in a test, whichever plug-in is first'(cwd) {
    for (const [name, tsconfig] of Object.entries(DIALECTS)) {
      for (const plugins of ['attributes(), plugin()', 'plugin(), attributes()']) {
        writeFiles(join(cwd, name), {
          ...COMPONENTS,
          'tsconfig.json': tsconfig,
          'main.test.js': "import './main.ts';\ntest('has started', () => {});",
        });
        const config = `import attributes from 'attribute-handlers/vite';
${WITH_VUE}
export default { plugins: [${plugins}] };`;
        const { status, output } = await vitestIn(join(cwd, name), config);
        assert.equal(status, 0, output);
        assert.deepEqual(output.match(/\w+ opened/g), OPENED);
      }
    }
  },

  async 'Vite: $state() beside a decorator needs one of the settings in the manual'(cwd) {
    await assert.rejects(withState(join(cwd, 'neither'), {}), /state_invalid_placement/);
    for (const options of [{ experimentalDecorators: true }, { useDefineForClassFields: false }]) {
      const lines = await withState(join(cwd, ...Object.keys(options)), options);
      assert.deepEqual(lines.sort(), ['1', 'Shop.open shop.svelte.ts:5']);
    }
  },
};
