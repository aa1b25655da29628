// `in-process.ts` for a browser, where every byte counts: the base, and no more.

import { meetingPlace } from '../copies/meeting-place.js';
import { RUNTIME } from '../injected/key.js';
import { runtime } from '../injected/runtime.js';
import { watchOlderReleases } from '../older-releases/watch.js';
import { valueTables } from '../registry/values.js';
import { arrive } from '../releases/arrive.js';
import { offerClass } from '../releases/classes.js';
import { baseRelease } from './base.js';

export function meetOtherReleases(): void {
  Reflect.set(globalThis, RUNTIME, runtime);
  meetingPlace.limits = 'Their reset, dispose, plug-in, @Package() and look-ups are apart.';
  arrive(baseRelease(offerClass), valueTables());
  watchOlderReleases();
}
