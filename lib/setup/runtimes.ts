// Combines the plug-in runtimes of all loaded releases into the one runtime on `globalThis`.

import { type Runtime, releaseRegistry, releases } from '../core/release-registry.js';
import type { AnyFunction } from '../core/types/model.js';
import { RUNTIME } from './plugin-key.js';

export function globalRuntime(): Runtime {
  return Reflect.get(globalThis, RUNTIME);
}

/** A runtime that passes each call on to all of these. */
function combine(runtimes: Runtime[]): Runtime {
  function broadcast(step: 'announce' | 'startModule' | 'dropModule'): AnyFunction {
    return (...args) => {
      const [ofOldest] = runtimes.map((runtime) => runtime[step](...args));
      return ofOldest;
    };
  }
  return {
    announce: broadcast('announce'),
    startModule: broadcast('startModule'),
    dropModule: broadcast('dropModule'),
    nameClass(file, line, name, owner, ...rest) {
      // Each runtime gets the wrapper class that the previous runtime made, if any.
      let current = owner;
      for (const each of runtimes) {
        current = each.nameClass(file, line, name, current, ...rest) ?? current;
      }
      return current;
    },
    own: (written) => runtimes.reduce((current, each) => each.own(current), written),
    madeBy(file, make) {
      const withinAll = runtimes.reduce((inner, each) => () => each.madeBy(file, inner), make);
      return withinAll();
    },
    enterModule(file) {
      const leaves = runtimes.map((each) => each.enterModule?.(file));
      return () => {
        for (const leave of leaves) leave?.();
      };
    },
  };
}

/**
 * Makes the plug-in's code call every release, since the plug-in cannot know which release a file
 * uses.
 */
export function joinRuntimes(): void {
  const runtimes = releases.flatMap(({ runtime }) => runtime ?? []);
  // Change the object in place, because files that have already loaded keep a reference to it.
  releaseRegistry.runtime ??= globalRuntime() ?? {};
  Object.assign(releaseRegistry.runtime, runtimes.length > 1 ? combine(runtimes) : runtimes[0]);
  Reflect.set(globalThis, RUNTIME, releaseRegistry.runtime);
}
