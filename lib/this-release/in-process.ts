// What a build with a process adds to the base. The browser build has `in-page.ts` in its place.

import { applyPlain } from '../adapters/plain.js';
import { markWithAnyUses } from '../api/mark.js';
import { Package } from '../api/package-decorator.js';
import {
  meetingPlace,
  type Release,
  type SharedClass,
  type SharedHold,
} from '../copies/meeting-place.js';
import { settleClass } from '../declare/classes.js';
import { disposalOf } from '../dispatch/dispose.js';
import { dispatchHooks } from '../dispatch/hooks.js';
import { sharedDispatcher } from '../dispatch/phases.js';
import { resetOf } from '../dispatch/reset.js';
import { runtime } from '../injected/runtime.js';
import { extendFirst } from '../older-releases/in-process/first.js';
import { extendSecond } from '../older-releases/in-process/second.js';
import { watchOlderReleases } from '../older-releases/watch.js';
import { endOwnNow } from '../process/end-now.js';
import { listensTo } from '../process/process-hooks.js';
import { USE } from '../registry/brands.js';
import { registryHooks } from '../registry/hooks.js';
import { adopt, definePackage, MAIN, packageForMetadata, toPackage } from '../registry/package.js';
import { valueTables } from '../registry/values.js';
import { arrive } from '../releases/arrive.js';
import { shareClass } from '../releases/classes.js';
import { disposalInAll, extendTogether } from '../releases/in-process.js';
import { Twins } from '../releases/twins.js';
import type { AnyClass, AnyFunction } from '../types/model.js';
import { baseRelease } from './base.js';
import { joinRuntimes, offeredRuntime } from './runtimes.js';

function adoptClass({ written, current, name, context }: SharedClass): AnyClass {
  const pkg = context ? packageForMetadata(context.metadata) : toPackage(written);
  adopt(pkg, written);
  settleClass(pkg, current);
  return (Package(name) as AnyFunction)(current, context);
}

function wholeRelease(): Release {
  const twins = new Twins(MAIN, definePackage);
  const base = baseRelease((shared) => shareClass(release, shared));
  const release: Release = {
    ...base,
    main: MAIN,
    runtime,
    reset: (options = {}) => resetOf(sharedDispatcher, options),
    rollBack: () => resetOf(sharedDispatcher, {}),
    endNow: endOwnNow,
    isInterrupted: () => sharedDispatcher.interrupted,
    interrupt: () => sharedDispatcher.interrupt(),
    listensTo,
    disposalOf: (target) => disposalOf(twins.find(target) ?? target),
    isUse: (value) => USE in value,
    attach(value, use, owner, symbol) {
      const record = Reflect.get(use, USE);
      const pkg = typeof owner === 'function' ? owner : twins.get(owner);
      return applyPlain(record, [record], value, { package: pkg, symbol });
    },
    adoptClass,
    onCompany() {
      base.onCompany?.();
      registryHooks.dispose = async (pkg) => disposalInAll(pkg.knownClass ?? pkg)?.();
      joinRuntimes();
    },
  };
  return release;
}

export function meetOtherReleases(): void {
  meetingPlace.limits ??=
    'Their phases run together, but their look-ups are apart. `npm ls attribute-handlers` shows what to upgrade.';
  extendTogether();
  registryHooks.mark = markWithAnyUses;
  watchOlderReleases(extendFirst, (release, state) =>
    extendSecond(release, state, { ...offeredRuntime() }),
  );
  dispatchHooks.hold = meetingPlace.hold ??= dispatchHooks.hold as SharedHold | undefined;
  arrive(wholeRelease(), valueTables());
  joinRuntimes();
}
