// Shows each handler as it begins and settles, with NODE_DEBUG=attribute-handlers.

import { warn } from '../../core/errors.js';
import { describeLocation } from '../../core/messages.js';
import { dispatchHooks, type TracedCall } from '../hooks.js';
import { hostProcess } from './host.js';

/** Reads NODE_DEBUG as Node does: a list of case-insensitive names, in which `*` is a wildcard. */
function isTraceEnabled(sections: string): boolean {
  return sections.split(/[\s,]+/).some((section) => {
    const pattern = section.replace(/[^\w*-]/g, '\\$&').replaceAll('*', '.*');
    return new RegExp(`^${pattern}$`, 'i').test('attribute-handlers');
  });
}

export function traceIfAsked(): void {
  const sections = hostProcess()?.env.NODE_DEBUG;
  if (!sections || !isTraceEnabled(sections)) return;
  const begunAt = new WeakMap<TracedCall, number>();
  dispatchHooks.trace = (call) => {
    const { declaration, phase, outcome } = call;
    const now = performance.now();
    const took = Math.round(now - (begunAt.get(call) ?? now));
    begunAt.set(call, now);
    const ending = typeof outcome === 'object' ? 'failed' : outcome;
    const what = ending ? `${ending} after ${took} ms` : 'begins';
    warn(`at ${Math.round(now)} ms, ${phase} of ${describeLocation(declaration)} ${what}`);
  };
}
