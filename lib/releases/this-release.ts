// What this release does for the others, and how its public functions reach them.

import { applyPlain } from '../adapters/plain.js';
import { Package } from '../api/package-decorator.js';
import { meetingPlace, type Release, type SharedHold } from '../copies/meeting-place.js';
import { GENERATION } from '../copies/shared.js';
import { settleClass } from '../declare/classes.js';
import { disposalOf } from '../dispatch/dispose.js';
import { dispatchHooks } from '../dispatch/hooks.js';
import { sharedDispatcher } from '../dispatch/phases.js';
import { resetOf } from '../dispatch/reset.js';
import { runtime } from '../injected/runtime.js';
import { declareInstance } from '../instances/instances.js';
import { endOwnNow, listensTo } from '../process/process-hooks.js';
import { USE } from '../registry/brands.js';
import { registryHooks } from '../registry/hooks.js';
import { adopt, definePackage, MAIN, packageForMetadata, toPackage } from '../registry/package.js';
import type { Subject } from '../registry/records.js';
import { hold } from '../registry/subjects.js';
import { valueTables } from '../registry/values.js';
import type { AnyClass, AnyFunction } from '../types/model.js';
import { arrive } from './arrive.js';
import { shareClass, shareInstance } from './classes.js';
import { together } from './together.js';
import { Twins } from './twins.js';

const twins = new Twins(MAIN, definePackage);

function shareOwnClass(subject: Subject, context?: ClassDecoratorContext): void {
  const { prototype, label } = subject.package;
  // Otherwise this is not `@Package()`, and its caller may well drop a stand-in.
  if (!label && subject.newest) return;
  const written = prototype?.constructor as AnyClass;
  const current = subject.value as AnyClass;
  hold(subject, shareClass(thisRelease, { written, current, name: label, context }));
}

const thisRelease: Release = {
  version: '0.3.0',
  generation: GENERATION,
  main: MAIN,
  runtime,
  check: sharedDispatcher.check,
  init: sharedDispatcher.init,
  end: sharedDispatcher.end,
  reset: (options) => resetOf(sharedDispatcher, options),
  phase: () => sharedDispatcher.phase,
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
  adoptClass({ written, current, name, context }) {
    const pkg = context ? packageForMetadata(context.metadata) : toPackage(written);
    adopt(pkg, written);
    settleClass(pkg, current);
    return (Package(name) as AnyFunction)(current, context);
  },
  onInstance: declareInstance,
  onCompany() {
    dispatchHooks.joined = together;
    registryHooks.onClass = shareOwnClass;
    registryHooks.onInstance = shareInstance;
    registryHooks.dispose = async (pkg) => together.disposalOf(pkg.knownClass ?? pkg)?.();
  },
};

export function meetOtherReleases(): void {
  dispatchHooks.hold = meetingPlace.hold ??= dispatchHooks.hold as SharedHold | undefined;
  arrive(thisRelease, valueTables());
}
