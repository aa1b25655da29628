// What this release does for the others in every build, and how its public functions reach them.

import { declareInstance } from '../attributes/declare/instances.js';
import { joinedPhases, shareInstance } from '../compat/coordinate.js';
import { GENERATION } from '../core/global-state.js';
import { registryHooks } from '../core/registry/hooks.js';
import { setSubjectValue } from '../core/registry/subjects.js';
import type { Release, SharedClass } from '../core/release-registry.js';
import type { AnyClass } from '../core/types/model.js';
import { dispatchHooks } from '../lifecycle/hooks.js';
import { sharedDispatcher } from '../lifecycle/phases.js';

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
      dispatchHooks.joined = joinedPhases;
      registryHooks.onInstance = shareInstance;
      registryHooks.onClass = (subject, context) => {
        const { prototype, label: name } = subject.package;
        // Only `@Package()` shares a class. This is some other attribute, and if that was applied
        // by a plain call, the caller may ignore a stand-in that another release returns.
        if (!name && subject.newest) return;
        const written = prototype?.constructor as AnyClass;
        setSubjectValue(
          subject,
          share({ written, current: subject.value as AnyClass, name, context }),
        );
      };
    },
  };
}
