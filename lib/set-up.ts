import { markIn } from './api/mark.js';
import { shared } from './copies/shared.js';
import { disposePackage } from './dispatch/dispose.js';
import { declareInstance } from './instances/instances.js';
import { watchProcess } from './process/process-hooks.js';
import { registryHooks } from './registry/hooks.js';
import { meetOtherReleases } from './this-release/in-process.js';

/** Plugs the upper floors into the lower ones, once for all loaded copies. */
export default function setUp(): void {
  shared('set-up', () => {
    registryHooks.dispose = disposePackage;
    registryHooks.mark = markIn;
    registryHooks.onInstance = declareInstance;
    watchProcess();
    meetOtherReleases();
    return true;
  });
}
