// `setup/` connects the layers: it sets the hooks of the lower layers, registers this release, and
// provides the runtime for the plug-in's code. It may import from every layer but `plugin/` and
// `cli/`.

import { declareInstance } from '../attributes/declare/instances.js';
import { markInPackage } from '../attributes/mark.js';
import { shared } from '../core/global-state.js';
import { registryHooks } from '../core/registry/hooks.js';
import { disposePackage } from '../lifecycle/dispose.js';
import { watchProcess } from '../lifecycle/process/process-hooks.js';
import { connectReleases } from './node.js';

/** Runs once, however many copies of this release are loaded. */
export default function setUp(): void {
  shared('set-up', () => {
    registryHooks.dispose = disposePackage;
    registryHooks.mark = markInPackage;
    registryHooks.onInstance = declareInstance;
    watchProcess();
    connectReleases();
    return true;
  });
}
