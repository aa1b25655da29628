import { declareInstance } from '../attributes/declare/instances.js';
import { markIn } from '../attributes/mark.js';
import { shared } from '../core/global-state.js';
import { registryHooks } from '../core/registry/hooks.js';
import { disposePackage } from '../lifecycle/dispose.js';
import { watchProcess } from '../lifecycle/process/process-hooks.js';
import { connectReleases } from './node.js';

/** Plugs the upper floors into the lower ones, once for all loaded copies. */
export default function setUp(): void {
  shared('set-up', () => {
    registryHooks.dispose = disposePackage;
    registryHooks.mark = markIn;
    registryHooks.onInstance = declareInstance;
    watchProcess();
    connectReleases();
    return true;
  });
}
