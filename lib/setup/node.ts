// Registers this release, with all that the Node build adds to `base.ts`. The browser build uses
// `browser.ts` instead.

import { applyPlain } from '../attributes/adapters/plain.js';
import { setCurrentClass } from '../attributes/declare/classes.js';
import { markWithAnyUses } from '../attributes/mark.js';
import { Package } from '../attributes/package-decorator.js';
import { registerRelease, shareClass } from '../compat/coordinate.js';
import { disposalInAll, extendJoinedPhases } from '../compat/coordinate-in-node.js';
import { MirrorPackages } from '../compat/mirror-packages.js';
import { coordinateOldListeners } from '../compat/older/node-listeners.js';
import { extendV01 } from '../compat/older/node-v01.js';
import { extendV02 } from '../compat/older/node-v02.js';
import { watchOlderReleases } from '../compat/older/watch.js';
import { USE } from '../core/registry/brands.js';
import { registryHooks } from '../core/registry/hooks.js';
import {
  definePackage,
  linkClass,
  MAIN,
  packageForMetadata,
  toPackage,
} from '../core/registry/package.js';
import { valueTables } from '../core/registry/values.js';
import {
  type Release,
  releaseRegistry,
  type SharedClass,
  type SharedHold,
} from '../core/release-registry.js';
import type { AnyClass, AnyFunction } from '../core/types/model.js';
import { interrupt } from '../lifecycle/dispatcher.js';
import { disposalOf } from '../lifecycle/dispose.js';
import { dispatchHooks } from '../lifecycle/hooks.js';
import { sharedDispatcher } from '../lifecycle/phases.js';
import { endOwnNow } from '../lifecycle/process/end-now.js';
import { listensTo } from '../lifecycle/process/process-hooks.js';
import { resetDispatcher } from '../lifecycle/reset.js';
import { baseRelease } from './base.js';
import { runtime } from './plugin-runtime.js';
import { globalRuntime, joinRuntimes } from './runtimes.js';

function adoptClass({ written, current, name, context }: SharedClass): AnyClass {
  const pkg = context ? packageForMetadata(context.metadata) : toPackage(written);
  linkClass(pkg, written);
  setCurrentClass(pkg, current);
  return (Package(name) as AnyFunction)(current, context);
}

function nodeRelease(): Release {
  const mirrors = new MirrorPackages(MAIN, definePackage);
  const base = baseRelease((shared) => shareClass(release, shared));
  const release: Release = {
    ...base,
    main: MAIN,
    runtime,
    reset: (options = {}) => resetDispatcher(sharedDispatcher, options),
    rollBack: () => resetDispatcher(sharedDispatcher, {}),
    endNow: endOwnNow,
    isInterrupted: () => !!sharedDispatcher.interrupted,
    interrupt: () => interrupt(sharedDispatcher),
    listensTo,
    disposalOf: (target) => disposalOf(mirrors.find(target) ?? target),
    isUse: (value) => USE in value,
    attach(value, use, owner, symbol) {
      const record = Reflect.get(use, USE);
      const pkg = typeof owner === 'function' ? owner : mirrors.get(owner);
      return applyPlain(record, [record], value, { package: pkg, symbol });
    },
    adoptClass,
    onCompany() {
      base.onCompany?.();
      registryHooks.dispose = async (pkg) => disposalInAll(pkg.knownClass ?? pkg)?.();
      joinRuntimes();
      coordinateOldListeners();
    },
  };
  return release;
}

export function connectReleases(): void {
  releaseRegistry.limits ??=
    'Their phases run together, but their look-ups are apart. `npm ls attribute-handlers` shows what to upgrade.';
  extendJoinedPhases();
  registryHooks.mark = markWithAnyUses;
  watchOlderReleases(extendV01, (release, state) =>
    extendV02(release, state, { ...globalRuntime() }),
  );
  dispatchHooks.hold = releaseRegistry.hold ??= dispatchHooks.hold as SharedHold | undefined;
  registerRelease(nodeRelease(), valueTables);
  joinRuntimes();
}
