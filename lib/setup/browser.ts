// Replaces `node.ts` in the browser build. To keep that build small, it registers only the base
// release.

import { offerClass, registerRelease } from '../compat/coordinate.js';
import { watchOlderReleases } from '../compat/older/watch.js';
import { valueTables } from '../core/registry/values.js';
import { releaseRegistry } from '../core/release-registry.js';
import { baseRelease } from './base.js';
import { RUNTIME } from './plugin-key.js';
import { runtime } from './plugin-runtime.js';

export function connectReleases(): void {
  Reflect.set(globalThis, RUNTIME, runtime);
  releaseRegistry.limits = 'Their reset, dispose, plug-in, @Package() and look-ups are apart.';
  registerRelease(baseRelease(offerClass), valueTables);
  watchOlderReleases();
}
