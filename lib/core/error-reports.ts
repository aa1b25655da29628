// Turns what handlers throw into errors, and gathers the errors of a phase into one report.

import { AttributeError } from './errors.js';
import { locate } from './location.js';
import { describeLocations, errorAt, messageOf, type Where } from './messages.js';
import type { Phase } from './types/model.js';

/**
 * An error about a whole class is the same for every declaration that meets it.
 */
function isAboutClass(error: AttributeError): boolean {
  return error.code === 'UNKNOWN_CLASS' || error.code === 'UNGUARDED';
}

export function handlerFailed(where: Where, phase: Phase, cause: unknown): AttributeError {
  const text = `failed in ${phase}: ${messageOf(cause)}`;
  if (!(cause instanceof AttributeError)) return errorAt('HANDLER_FAILED', where, text, { cause });
  const { file, line } = locate(where.use);
  const namesThisPlace = cause.file === file && cause.line === line;
  if (namesThisPlace || isAboutClass(cause)) return cause;
  const { code, issues } = cause;
  return Object.assign(errorAt(code, where, text, { cause }), issues && { issues });
}

/**
 * Combines the errors of a phase into one report, which takes its location and cause from the
 * first.
 */
export function phaseFailed(
  phase: Phase,
  all: AttributeError[],
  notStarted: Where[] = [],
): AttributeError {
  const distinct = new Map(
    all.map((error) => [isAboutClass(error) ? error.message : error, error]),
  );
  const errors = [...distinct.values()];
  const [first] = errors;
  const lines = errors.map((error) => error.message);
  if (errors.length > 1) lines.unshift(`${errors.length} errors in ${phase}:`);
  if (notStarted.length) {
    const fix = 'Dispose of what failed, and call init() again.';
    lines.push(`Not started: ${describeLocations(notStarted)}. ${fix}`);
  }
  const options = { at: first, cause: first?.cause ?? first, errors };
  return new AttributeError(`${phase.toUpperCase()}_FAILED`, lines.join('\n  '), options);
}

/** Throws a single report as it is, and merges several into one. Does nothing if there are none. */
export function throwReports(phase: Phase, reports: AttributeError[]): void {
  if (reports.length > 1) {
    throw phaseFailed(
      phase,
      reports.flatMap(({ errors }) => errors),
    );
  }
  if (reports[0]) throw reports[0];
}
