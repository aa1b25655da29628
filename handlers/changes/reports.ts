// What `Watch` tells its listeners, and how they are called.

import type { AttributeEvent } from 'attribute-handlers';
import type { GuardedAccessor } from './guarded-accessors.js';

/** What a `Watch` listener is told. */
export interface Change {
  /** The keys from the watched value down to what changed. */
  path: unknown[];
  value: unknown;
  previous: unknown;
}

/** Takes a list of changes if its watcher is grouped, and else one change. */
export type AnyListener = (told: Change | Change[], event: AttributeEvent) => unknown;

/** One use of `Watch` on one value. */
export interface Watcher {
  readonly listener: AnyListener;
  readonly isGrouped: boolean;
  /** Set if the use is on a public accessor. */
  readonly accessor?: GuardedAccessor | undefined;
  /** The event that goes with a change inside the value that is watched now. */
  contentEvent(): AttributeEvent;
}

export interface Report {
  watcher: Watcher;
  change: Change;
  event: AttributeEvent;
}

interface ListenerCall {
  watcher: Watcher;
  change: Change | Change[];
  event: AttributeEvent;
}

/** Merges each grouped watcher's reports into one call, in the first one's place. */
function mergeGroups(reports: Report[]): ListenerCall[] {
  const calls: ListenerCall[] = [];
  const groups = new Map<Watcher, ListenerCall & { change: Change[] }>();
  for (const report of reports) {
    const { watcher, change, event } = report;
    const group = groups.get(watcher);
    if (group) {
      group.change.push(change);
      group.event = event;
    } else if (watcher.isGrouped) {
      const started = { watcher, change: [change], event };
      groups.set(watcher, started);
      calls.push(started);
    } else calls.push(report);
  }
  return calls;
}

export function isGrouped({ watcher }: Report): boolean {
  return watcher.isGrouped;
}

/** Calls every listener, even if an earlier listener throws. The first error is then rethrown. */
export function deliver(reports: Report[]): void {
  const calls = reports.some(isGrouped) ? mergeGroups(reports) : reports;
  let failure: { error: unknown } | undefined;
  for (const { watcher, change, event } of calls) {
    // The listener must not get the watcher as its `this`.
    const { listener } = watcher;
    try {
      listener(change, event);
    } catch (error) {
      failure ??= { error };
    }
  }
  if (failure) throw failure.error;
}
