import { warn } from '../core/errors.js';
import { HandlerEvent } from '../core/event.js';
import { callOf } from '../core/location.js';
import { BOOLEAN, checkOptions } from '../core/options.js';
import { allListed, removeDeclarations } from '../core/registry/declarations.js';
import type { DeclarationRecord } from '../core/registry/records.js';
import { undoReplacements } from '../core/replace/undo.js';
import type { AnyFunction, ResetOptions } from '../core/types/model.js';
import { leaveBatch } from './batch.js';
import type { PhaseDispatcher } from './dispatcher.js';
import { hasLaterPhases } from './enqueue.js';
import { dispatchHooks } from './hooks.js';
import { resetIncomplete } from './messages.js';
import { RunState } from './run-state.js';
import { allUnlisted } from './unlisted.js';

export function checkResetOptions(callee: AnyFunction, options: ResetOptions): void {
  checkOptions(callOf('reset', callee), options, { check: BOOLEAN, forget: BOOLEAN });
}

/** Rewinds an ended dispatcher's declarations to before their phases. Returns the ones that are due again. */
function prepareToRunAgain(
  dispatcher: PhaseDispatcher,
  { check, forget }: ResetOptions,
): DeclarationRecord[] {
  const { unlisted } = dispatcher;
  const listed = allListed().filter(({ handler }) => handler.dispatcher === dispatcher);
  const known = [...listed, ...allUnlisted(unlisted)];
  if (forget) {
    for (const declaration of known) unlisted.delete(declaration);
    removeDeclarations(known);
    return [];
  }
  if (unlisted.isIncomplete) warn(resetIncomplete());
  if (check) for (const declaration of known) declaration.isChecked = false;
  undoReplacements(known, (declaration, phase) => phase !== 'check' || !declaration.isChecked);
  for (const declaration of check ? known : []) {
    const owner = declaration.subject.package.knownClass;
    if (owner) declaration.handler.beforeCheck?.(new HandlerEvent({ declaration }), owner);
  }
  return known.filter(hasLaterPhases);
}

function startOver(dispatcher: PhaseDispatcher, options: ResetOptions): void {
  const { lifeCycle } = dispatcher;
  const failingChecks = options.forget ? [] : dispatcher.runState.startUp.checks;
  const startUp = dispatcher.createBatch();
  lifeCycle.phase = 'declare';
  lifeCycle.hasEnded = false;
  dispatcher.runState = new RunState(startUp);
  dispatcher.runState.followsReset = true;
  for (const declaration of prepareToRunAgain(dispatcher, options)) {
    leaveBatch(declaration);
    startUp.add(declaration);
  }
  for (const check of failingChecks) startUp.checks.add(check);
  dispatchHooks.onReset?.(dispatcher);
}

/** Ends the dispatcher and begins a new run state. Not a method, so that a bundler can leave it out. */
export function resetDispatcher(
  dispatcher: PhaseDispatcher,
  options: ResetOptions = {},
): Promise<void> {
  return dispatcher.close(() => startOver(dispatcher, options));
}
