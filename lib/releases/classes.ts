// A class may have the attributes of several releases on its members, and one `@Package()` for all.

import type { Release, SharedClass } from '../copies/meeting-place.js';
import { meetingPlace, releases, releasesBut } from '../copies/meeting-place.js';
import type { AnyClass } from '../types/model.js';

/** Tells releases of a class, and returns what they have put in its place. */
export function offerClass(shared: SharedClass, among: Release[] = releases): AnyClass {
  for (const release of among) shared.current = release.adoptClass?.(shared) ?? shared.current;
  return shared.current;
}

/**
 * Offers a class to all releases but `from`. They adopt it by applying their own `@Package()`, which
 * would offer it all over again, so such a nested call does nothing.
 */
export function shareClass(from: Release, shared: SharedClass): AnyClass {
  if (meetingPlace.isSharingClass) return shared.current;
  meetingPlace.isSharingClass = true;
  try {
    const others = releasesBut(from);
    // Twice, so that the first learns of a stand-in that the last has made.
    return offerClass(shared, [...others, ...others]);
  } finally {
    meetingPlace.isSharingClass = false;
  }
}

/** A class has one stand-in, so the release that made it tells the others of each instance. */
export function shareInstance(instance: object, owner: AnyClass): void {
  for (const release of releases) release.onInstance?.(instance, owner);
}
