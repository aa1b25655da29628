import { shared } from './copies/shared.js';
import { disposePackage } from './dispatch/enlist.js';
import { joinFirstRelease } from './dispatch/first-release.js';
import { inheritCheckOnly } from './process/check-only.js';
import { watchExit } from './process/watch-exit.js';
import { registryHooks } from './registry/hooks.js';

/** Plugs the upper floors into the lower ones, once for all loaded copies. */
export function setUp(): void {
  shared('set-up', () => {
    registryHooks.dispose = disposePackage;
    inheritCheckOnly();
    watchExit();
    joinFirstRelease();
    return true;
  });
}
