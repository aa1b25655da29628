import { shared } from '../core/global-state.js';
import type { Dispatcher, ResetOptions } from '../core/types/model.js';
import { PhaseDispatcher } from './dispatcher.js';
import { dispatchHooks } from './hooks.js';
import { checkResetOptions, resetDispatcher } from './reset.js';

export const sharedDispatcher: PhaseDispatcher = shared('dispatcher', () => new PhaseDispatcher());

/**
 * Makes a dispatcher with phases of its own, for an attribute's `dispatcher` option.
 *
 * @example
 * const dispatcher = createDispatcher();
 * await dispatcher.init();
 * console.log(dispatcher.phase); // init
 */
export function createDispatcher(): Dispatcher {
  const dispatcher = new PhaseDispatcher();
  async function reset(options: ResetOptions = {}): Promise<void> {
    checkResetOptions(reset, options);
    await resetDispatcher(dispatcher, options);
  }
  dispatchHooks.onDispatcher?.(dispatcher);
  return Object.assign(dispatcher, { reset });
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
  return (dispatchHooks.joined ?? sharedDispatcher).check();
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
  return (dispatchHooks.joined ?? sharedDispatcher).init();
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
  const { joined, aroundEnd } = dispatchHooks;
  const endAll = (): Promise<void> => (joined ?? sharedDispatcher).end();
  return aroundEnd ? aroundEnd(endAll) : endAll();
}

/**
 * For tests: runs `end` if it is owed, and makes every declaration due again for `init` and `end`.
 *
 * @example
 * OnInit()(() => console.log('started'));
 * await init(); // started
 * await reset();
 * await init(); // started
 */
export async function reset(options: ResetOptions = {}): Promise<void> {
  checkResetOptions(reset, options);
  await (dispatchHooks.joined?.reset?.(options) ?? resetDispatcher(sharedDispatcher, options));
}
