// Makes the phases of this release and of a loaded 0.1.0 one, whichever is loaded first or called.

import type { AttributeError } from '../errors/attribute-error.js';
import { copiesApart, phaseFailed } from '../errors/messages.js';
import { warn } from '../errors/warn.js';
import type { DispatcherRecord } from '../registry/records.js';
import { type Inspection, state } from '../registry/state.js';
import type { Phase } from '../types/model.js';
import { OLD_STATE, type OldDispatcher, type OldState } from './first-release.js';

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
function joinPhases(ours: DispatcherRecord, old: OldDispatcher): void {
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
  const init = (): Promise<void> => state.inspection?.halt() ?? start();
  state.phases = { check, init, end };
  Object.assign(old, state.phases);
  // Its `run` and ours each mark only their own dispatcher.
  Object.defineProperty(old, 'interrupted', {
    get: () => ours.interrupted,
    set: (value) => Object.assign(ours, { interrupted: value }),
  });
  state.endOthersNow = () => {
    endOld().catch(console.error);
    return old.awaited;
  };
  // Whichever was loaded late catches up, once the modules that are loading have made their declarations.
  queueMicrotask(() => {
    const passed = [ours.phase, old.phase];
    if (passed.includes('end')) end();
    else if (passed.includes('init')) init();
    else if (passed.includes('check')) check();
  });
}

function shareClasses(old: OldState): void {
  state.onClass = ({ knownClass, prototype, label }, key) => {
    const pkg = old.packages.get(key);
    if (!pkg || !knownClass) return;
    Object.assign(pkg, { knownClass, label, prototype: pkg.prototype ?? prototype });
    for (const each of [prototype, knownClass.prototype]) old.packages.set(each, pkg);
  };
}

export function joinFirstRelease(ours: DispatcherRecord): void {
  whenSet<OldState>(globalThis, OLD_STATE, (old) => {
    // Boxes and proxies have no records, so the copy that came second takes the other's.
    const [first, second] = old.dispatcher ? [old, state] : [state, old];
    Object.assign(second, { scalars: first.scalars, wrapped: first.wrapped });
    second.inspection ??= first.inspection as Inspection | undefined;
    if (second.inspection) second.watchingExit = true;
    shareClasses(old);
    whenSet<OldDispatcher>(old, 'dispatcher', (dispatcher) => joinPhases(ours, dispatcher));
    warn(copiesApart());
  });
}
