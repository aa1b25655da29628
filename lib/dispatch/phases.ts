import { joinFirstRelease } from '../copies/join.js';
import type { DispatcherRecord } from '../registry/records.js';
import { state } from '../registry/state.js';
import type { Dispatcher } from '../types/model.js';
import { QueueingDispatcher } from './dispatcher.js';

if (!state.dispatcher) {
  state.dispatcher = new QueueingDispatcher();
  joinFirstRelease(state.dispatcher);
}

export const sharedDispatcher: DispatcherRecord = state.dispatcher;

/**
 * Makes a dispatcher with phases of its own, for an attribute's `dispatcher` option.
 *
 * @example
 * const dispatcher = createDispatcher();
 * await dispatcher.init();
 * console.log(dispatcher.phase); // init
 */
export function createDispatcher(): Dispatcher {
  const dispatcher = new QueueingDispatcher();
  state.inspection?.dispatchers.push(dispatcher);
  return dispatcher;
}

/**
 * Runs every `check` handler that is due, and rejects with one error for all that failed.
 *
 * @example
 * const Note = ATTR({ name: 'Note' }, ({ phase }) => console.log(phase));
 * attach([], Note());
 * await check(); // check
 */
export function check(): Promise<void> {
  return (state.phases ?? sharedDispatcher).check();
}

/**
 * Checks, then runs every `init` handler that is due. If one fails, those before it get their `end`.
 *
 * @example
 * const Note = ATTR({ name: 'Note', phases: ['init'] }, ({ phase }) => console.log(phase));
 * attach([], Note());
 * await init(); // init
 */
export function init(): Promise<void> {
  return (state.phases ?? sharedDispatcher).init();
}

/**
 * Runs the `end` handlers of the declarations that `init` has passed, the latest first.
 *
 * @example
 * const Note = ATTR({ name: 'Note', phases: ['end'] }, ({ phase }) => console.log(phase));
 * attach([], Note());
 * await init();
 * await end(); // end
 */
export function end(): Promise<void> {
  return (state.phases ?? sharedDispatcher).end();
}
