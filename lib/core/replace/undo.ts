// Records the replacements that handlers make after `declare`, so that `reset` can undo them.

import { shared } from '../global-state.js';
import { tick } from '../registry/clock.js';
import type { DeclarationRecord } from '../registry/records.js';
import type { Phase } from '../types/model.js';
import type { Undo } from './replace.js';

interface Replacement {
  phase: Phase;
  at: number;
  undo: Undo;
}

const replacements = shared('replacements', () => new WeakMap<DeclarationRecord, Replacement[]>());

export function noteReplacement(declaration: DeclarationRecord, phase: Phase, undo: Undo): void {
  replacements.set(declaration, [
    ...(replacements.get(declaration) ?? []),
    { phase, at: tick(), undo },
  ]);
}

export function undoReplacements(
  declarations: DeclarationRecord[],
  runsAgain: (declaration: DeclarationRecord, phase: Phase) => boolean,
): void {
  const due = declarations.flatMap((declaration) => {
    const all = replacements.get(declaration) ?? [];
    const own = all.filter(({ phase }) => runsAgain(declaration, phase));
    if (own.length)
      replacements.set(
        declaration,
        all.filter((each) => !own.includes(each)),
      );
    return own;
  });
  for (const { undo } of due.sort((a, b) => b.at - a.at)) undo();
}
