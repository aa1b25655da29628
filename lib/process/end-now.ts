import { Call } from '../dispatch/call.js';
import { dispatchHooks } from '../dispatch/hooks.js';
import { sharedDispatcher } from '../dispatch/phases.js';
import type { Where } from '../errors/messages.js';
import { markFailed } from './host.js';

/** For when nothing can be awaited: starts each `end` handler that is owed. Returns those that did not finish. */
export function endNow(host: NodeJS.Process): Where[] {
  const unfinished: Where[] = [];
  for (const declaration of sharedDispatcher.lifeCycle.takeAll()) {
    const outcome = new Call(declaration, 'end').run();
    if (!outcome) unfinished.push(declaration);
    else if (typeof outcome === 'object') {
      console.error(outcome);
      markFailed(host);
    }
  }
  const ofOthers = dispatchHooks.joined?.endNow();
  return ofOthers ? [...unfinished, ofOthers] : unfinished;
}
