import { AttributeError } from '../../core/errors.js';
import { type Where, wrongPlace } from '../../core/messages.js';
import type { AttributeEvent } from '../../core/types/event.js';
import type { Key } from '../../core/types/model.js';

export const NO_CALL = 'Put it on a method, a function, or a field that starts with a function.';

export const ON_ACCESSOR =
  'This is an accessor, or a get/set pair under legacy decorators. Put it on a method, and call that.';

export const TARGET_ON_CLASS = 'It has a target. Put it on each method.';

export function notAmongTypes(type: string): string {
  return `Move it or, if the attribute is yours, add '${type}' to its types.`;
}

export function wouldBecomePromise(where: Where, method: Key): AttributeError {
  const cause = `It would make ${String(method)}() give a promise, and that is no async function, or another decorator hides that it is.`;
  const fix = 'Make that async, or move the attribute from the class to the methods that need it.';
  return wrongPlace(where, `${cause} ${fix}`);
}

export function hiddenMethod(where: Where, method: Key): AttributeError {
  const cause = `Another decorator has made ${String(method)}() a getter.`;
  return wrongPlace(where, `${cause} Put this on each method, below that decorator.`);
}

export function skipsGuard(cache: Where, guard: Where): AttributeError {
  return wrongPlace(
    cache,
    `It would skip ${guard.use.name}. Put it below that, or before it in a list.`,
  );
}

export function badProceed(event: AttributeEvent): AttributeError {
  const text = `${event.name}: pass proceed() a list of arguments, or nothing.`;
  return new AttributeError('BAD_ARGUMENTS', text, { at: event });
}
