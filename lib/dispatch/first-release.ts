// Makes the phases of this release and of a loaded 0.1.0 one, whichever is loaded first or called.

import type { OldDispatcher, OldState } from '../copies/first-release-state.js';
import { OLD_STATE } from '../copies/first-release-state.js';
import type { AttributeError } from '../errors/attribute-error.js';
import type { Where } from '../errors/messages.js';
import { copiesApart, phaseFailed } from '../errors/messages.js';
import { warn } from '../errors/warn.js';
import { registryHooks } from '../registry/hooks.js';
import { valueTables } from '../registry/values.js';
import type { Phase } from '../types/model.js';
import type { Program } from './dispatcher.js';
import type { Hold } from './hooks.js';
import { dispatchHooks } from './hooks.js';
import { sharedDispatcher } from './phases.js';

/** Calls `then` with a property's value: now, or as it is first set. */
function whenSet<Value>(holder: object, key: PropertyKey, then: (value: Value) => void): void {
  const value = Reflect.get(holder, key);
  if (value) then(value);
  else {
    Object.defineProperty(holder, key, {
      configurable: true,
      set(given) {
        Object.defineProperty(holder, key, { value: given, writable: true });
        then(given);
      },
    });
  }
}

async function runAll(phase: Phase, steps: (() => Promise<void>)[]): Promise<void> {
  const errors: AttributeError[] = [];
  for (const step of steps) await step().catch((error) => errors.push(error));
  if (errors.length > 1)
    throw phaseFailed(
      phase,
      errors.flatMap((error) => error.errors),
    );
  if (errors[0]) throw errors[0];
}

/** The older release starts first and stops last, as libraries do. */
function joinPhases(ours: Program, old: OldDispatcher): void {
  const { check: checkOld, init: initOld, end: endOld } = old;
  const check = (): Promise<void> => runAll('check', [checkOld, ours.check]);
  const end = (): Promise<void> => runAll('end', [ours.end, endOld]);
  async function start(): Promise<void> {
    const isStartUp = ours.phase !== 'init';
    await check();
    await initOld();
    await ours.init().catch((error) => {
      const rollBack = isStartUp ? [() => old.release(() => true)] : [];
      return runAll('init', [() => Promise.reject(error), ...rollBack]);
    });
  }
  const init = (): Promise<void> => dispatchHooks.hold?.halt() ?? start();
  Object.assign(old, { check, init, end });
  // Its `run` and ours each mark only their own dispatcher.
  Object.defineProperty(old, 'interrupted', {
    get: () => ours.interrupted,
    set: () => ours.interrupt(),
  });
  const endNow = (): Where | undefined => {
    endOld().catch(console.error);
    return old.awaited as Where | undefined;
  };
  dispatchHooks.joined = { check, init, end, endNow };
  // Whichever was loaded late catches up, once the modules that are loading have made their declarations.
  queueMicrotask(() => {
    const passed = [ours.phase, old.phase];
    if (passed.includes('end')) end();
    else if (passed.includes('init')) init();
    else if (passed.includes('check')) check();
  });
}

function shareClasses(old: OldState): void {
  registryHooks.onClass = ({ knownClass, prototype, label }, key) => {
    const pkg = old.packages.get(key);
    if (!pkg || !knownClass) return;
    Object.assign(pkg, { knownClass, label, prototype: pkg.prototype ?? prototype });
    for (const each of [prototype, knownClass.prototype]) old.packages.set(each, pkg);
  };
}

function shareHold(old: OldState): void {
  dispatchHooks.hold ??= old.inspection as Hold | undefined;
  if (!dispatchHooks.hold) return;
  old.inspection ??= { ...dispatchHooks.hold, dispatchers: [] };
  old.watchingExit = true;
}

export function joinFirstRelease(): void {
  whenSet<OldState>(globalThis, OLD_STATE, (old) => {
    const [first, second] = old.dispatcher ? [old, valueTables()] : [valueTables(), old];
    Object.assign(second, { scalars: first.scalars, wrapped: first.wrapped });
    shareHold(old);
    shareClasses(old);
    whenSet<OldDispatcher>(old, 'dispatcher', (its) => joinPhases(sharedDispatcher, its));
    warn(copiesApart());
  });
}
