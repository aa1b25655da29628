import { resetIncomplete } from '../errors/messages.js';
import { warn } from '../errors/warn.js';
import { callOf } from '../location/call-of.js';
import { BOOLEAN, checkOptions } from '../options/rules.js';
import { allListed, retire } from '../registry/declarations.js';
import type { DeclarationRecord, DispatcherRecord } from '../registry/records.js';
import { undoReplacements } from '../replace/undo.js';
import type { AnyFunction, ResetOptions } from '../types/model.js';
import { hasLaterPhases } from './enlist.js';

export function checkResetOptions(callee: AnyFunction, options: ResetOptions): void {
  checkOptions(callOf('reset', callee), options, { check: BOOLEAN, forget: BOOLEAN });
}

/** Takes an ended dispatcher's declarations back to before their phases, and returns those that are due. */
export function prepareToRunAgain(
  dispatcher: DispatcherRecord,
  { check, forget }: ResetOptions,
): DeclarationRecord[] {
  const { unlisted } = dispatcher;
  const listed = allListed().filter(({ handler }) => handler.dispatcher === dispatcher);
  const known = [...listed, ...unlisted.all()];
  if (forget) {
    for (const declaration of known) unlisted.delete(declaration);
    retire(known);
    return [];
  }
  if (unlisted.hasLost) warn(resetIncomplete());
  if (check) for (const declaration of known) declaration.isChecked = false;
  undoReplacements(known, (declaration, phase) => phase !== 'check' || !declaration.isChecked);
  return known.filter(hasLaterPhases);
}
