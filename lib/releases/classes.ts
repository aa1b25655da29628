// A class may have the attributes of several releases on its members, and one `@Package()` for all.

import type { Release, SharedClass } from '../copies/meeting-place.js';
import { meetingPlace, releases, releasesBut } from '../copies/meeting-place.js';
import type { AnyClass } from '../types/model.js';

/** Hands a class to the other releases, and returns what they have put in its place. */
export function shareClass(from: Release, shared: SharedClass): AnyClass {
  if (meetingPlace.isSharingClass) return shared.current;
  meetingPlace.isSharingClass = true;
  try {
    const others = releasesBut(from);
    // Twice, so that the first learns of a stand-in that the last has made.
    for (const release of [...others, ...others]) shared.current = release.adoptClass(shared);
    return shared.current;
  } finally {
    meetingPlace.isSharingClass = false;
  }
}

/** A class has one stand-in, so the release that made it tells the others of each instance. */
export function shareInstance(instance: object, owner: AnyClass): void {
  for (const release of releases) release.onInstance?.(instance, owner);
}
