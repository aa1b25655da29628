// Errors are gathered while work goes on, and reported together when it is done. If that work
// hangs, the process may exit first, and then it prints what is listed here.

import type { AttributeError } from './errors.js';
import { shared } from './global-state.js';

/** A list of errors, or a batch that has failures. */
type Gathered = AttributeError[] | { report(): AttributeError | undefined };

/** The errors that no caller has got yet, the oldest first. */
export const undelivered: Set<Gathered> = shared('undelivered', () => new Set());

/** Adds to a list of errors, which then counts as undelivered until it is passed to `deliver`. */
export function gather(errors: AttributeError[], more: AttributeError[]): void {
  if (errors.push(...more)) undelivered.add(errors);
}

/** Returns the list, for code that is about to throw it, print it or gather it into another. */
export function deliver(errors: AttributeError[]): AttributeError[] {
  undelivered.delete(errors);
  return errors;
}

/** For a process that is exiting. */
export function printUndelivered(): void {
  for (const gathered of undelivered) {
    const errors = Array.isArray(gathered) ? deliver(gathered) : [gathered.report()];
    for (const error of errors) if (error) console.error(error);
  }
}
