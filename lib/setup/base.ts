// The part of this release's `Release` interface that the Node and browser builds have in common.

import { declareInstance } from '../attributes/declare/instances.js';
import { joinedPhases, shareInstance } from '../compat/coordinate.js';
import { GENERATION } from '../core/global-state.js';
import { registryHooks } from '../core/registry/hooks.js';
import { setSubjectValue } from '../core/registry/subjects.js';
import type { Release, SharedClass } from '../core/release-registry.js';
import type { AnyClass } from '../core/types/model.js';
import { dispatchHooks } from '../lifecycle/hooks.js';
import { sharedDispatcher } from '../lifecycle/phases.js';

/**
 * `share` offers a class to the other releases, and returns their replacement or the class itself.
 */
export function baseRelease(share: (shared: SharedClass) => AnyClass): Release {
  return {
    version: '0.4.0',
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
        // Only `@Package()` shares a class, so skip other attributes. They may have been applied by
        // a plain call, whose caller might ignore a wrapper class that another release returns.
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
