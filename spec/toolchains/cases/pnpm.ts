import assert from 'node:assert/strict';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { mustExecute, scratchFolder, writeFiles } from '../../support/processes.js';
import { tool } from '../toolchains.js';
import { installedPackage, offlineCopy } from './offline-packages.js';
import { node } from './shared.js';

const LIBRARY = `import { ATTR, AttributeError, definePackage, shape } from 'attribute-handlers';
import { Memoize } from 'attribute-handlers/handlers';
export const Route = ATTR({ name: 'Route', types: ['CODE'] }, (event) => console.log(event.data));
export const Tag = ATTR({ name: 'Tag', phases: [] });
export const numeric = shape<() => number>();
export const Counted = ATTR({ name: 'Counted', types: ['CODE'], target: numeric, phases: [] });
export const cached = Memoize();
export const Shop = definePackage('Shop');
export const refusal = new AttributeError('NO_SHOP', 'closed');`;

const APP = `import { ATTR, type AttributeError, attach, attachMembers, check, definePackage, scalar } from 'attribute-handlers';
import { Counted, cached, numeric, Route, refusal, Shop, Tag } from 'library';
refusal satisfies AttributeError;
attach(() => 1, Route('/'));
attach(() => 1, [Tag(), Counted(), cached]);
attach(scalar(1), Tag());
attach({} as Record<string, number>, Tag());
attachMembers(class Users { list() {} }, { list: Tag() });
definePackage('Branch', { parent: Shop }).use(Route);
ATTR({ name: 'Own', types: ['CODE'], target: numeric, phases: [] });
await check();
export function refused(): void {
  // @ts-expect-error: Route is only for code.
  attach([], Route('/'));
  // @ts-expect-error: Counted wants a number.
  attach(() => 'text', Counted());
}`;

export const PNPM = {
  async "pnpm: an app's copy of the package takes the uses of a library's copy"(project) {
    // Outside the project, whose node_modules would supply what pnpm does not.
    const cwd = scratchFolder();
    const store = scratchFolder('packages-');
    const ours = { 'attribute-handlers': offlineCopy(installedPackage(project), store) };
    const peer = { 'magic-string': offlineCopy(tool('../../../node_modules/magic-string'), store) };
    const compilerOptions = {
      target: 'es2022',
      module: 'nodenext',
      strict: true,
      declaration: true,
    };
    writeFiles(cwd, {
      'package.json': {},
      'pnpm-workspace.yaml':
        'packages: [app, library]\nresolvePeersFromWorkspaceRoot: false\ndedupePeerDependents: false',
      'library/package.json': {
        name: 'library',
        type: 'module',
        main: 'index.js',
        dependencies: ours,
      },
      'library/tsconfig.json': { compilerOptions, files: ['index.ts'] },
      'library/index.ts': LIBRARY,
      'app/package.json': {
        type: 'module',
        dependencies: { ...ours, ...peer, library: 'workspace:*' },
      },
      'app/tsconfig.json': { compilerOptions, files: ['main.ts'] },
      'app/main.ts': APP,
    });
    const flags = ['--offline', '--no-frozen-lockfile', '--config.update-notifier=false'];
    await node(
      cwd,
      tool('pnpm/bin/pnpm.cjs'),
      'install',
      ...flags,
      '--store-dir',
      join(cwd, 'store'),
    );
    const copyIn = (name) => realpathSync(join(cwd, name, 'node_modules/attribute-handlers'));
    assert.notEqual(copyIn('app'), copyIn('library'));
    for (const name of ['library', 'app'])
      await mustExecute(tool('typescript/bin/tsc'), ['-p', name], { cwd });
    assert.deepEqual((await node(cwd, 'app/main.js')).lines, ["[ '/' ]"]);
  },
};
