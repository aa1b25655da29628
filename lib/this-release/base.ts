// What this release does for the others in every build, and how its public functions reach them.

import type { Release, SharedClass } from '../copies/meeting-place.js';
import { GENERATION } from '../copies/shared.js';
import { dispatchHooks } from '../dispatch/hooks.js';
import { sharedDispatcher } from '../dispatch/phases.js';
import { declareInstance } from '../instances/instances.js';
import { registryHooks } from '../registry/hooks.js';
import { hold } from '../registry/subjects.js';
import { shareInstance } from '../releases/classes.js';
import { together } from '../releases/together.js';
import type { AnyClass } from '../types/model.js';

/** `share` hands a class to the others, and returns what they have put in its place. */
export function baseRelease(share: (shared: SharedClass) => AnyClass): Release {
  return {
    version: '0.3.0',
    generation: GENERATION,
    check: sharedDispatcher.check,
    init: sharedDispatcher.init,
    end: sharedDispatcher.end,
    phase: () => sharedDispatcher.phase,
    onInstance: declareInstance,
    onCompany() {
      dispatchHooks.joined = together;
      registryHooks.onInstance = shareInstance;
      registryHooks.onClass = (subject, context) => {
        const { prototype, label: name } = subject.package;
        // Only `@Package()` shares a class. This is some other attribute, and if that was applied
        // by a plain call, the caller may ignore a stand-in that another release returns.
        if (!name && subject.newest) return;
        const written = prototype?.constructor as AnyClass;
        hold(subject, share({ written, current: subject.value as AnyClass, name, context }));
      };
    },
  };
}
