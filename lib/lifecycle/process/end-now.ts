import type { Where } from '../../core/messages.js';
import type { DeclarationRecord } from '../../core/registry/records.js';
import { HandlerCall } from '../handler-call.js';
import { dispatchHooks } from '../hooks.js';
import type { LifeCycle } from '../life-cycle.js';
import { sharedDispatcher } from '../phases.js';
import { markFailed } from './host.js';

/**
 * Takes the owed declarations one at a time: if a handler calls `process.exit()`, the exit listener
 * finds the rest.
 */
function* takeOwed(lifeCycle: LifeCycle): Iterable<DeclarationRecord> {
  for (const started of lifeCycle.endOrderOf().reverse()) {
    if (!lifeCycle.take(started)) continue;
    if ('lifeCycle' in started) yield* takeOwed(started.lifeCycle);
    else yield started;
  }
}

/**
 * For when nothing can be awaited: starts each `end` handler that is owed. Returns the ones that
 * did not finish.
 */
export function endNow(): Where[] {
  return (dispatchHooks.joined?.endNow ?? endOwnNow)();
}

/** Like `endNow`, but leaves out the other loaded releases. */
export function endOwnNow(): Where[] {
  const unfinished: Where[] = [];
  for (const declaration of takeOwed(sharedDispatcher.lifeCycle)) {
    const outcome = new HandlerCall(declaration, 'end').run();
    if (!outcome) unfinished.push(declaration);
    else if (typeof outcome === 'object') {
      console.error(outcome);
      markFailed(process);
    }
  }
  return unfinished;
}
