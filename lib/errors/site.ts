import type { AnyFunction, Location } from '../types/model.js';
import { parseFrame } from './stack-frame.js';

/** A call's place in the source: an unread capture at first, a location once someone asks. */
export type Site = { stack?: unknown; location?: Location };

/** V8 captures a stack faster onto an instance of a class than onto a plain object. */
class Capture {}

const canLimitTraces = !Object.isFrozen(Error);

/** Notes who called `callee`. Cheap, because the engine formats a stack only when it is read. */
export function captureSite(callee: AnyFunction): Site {
  const site: Site = new Capture();
  const limit = Error.stackTraceLimit;
  if (canLimitTraces) Error.stackTraceLimit = 1;
  Error.captureStackTrace?.(site, callee);
  if (canLimitTraces) Error.stackTraceLimit = limit;
  return site;
}

/** Anything that knows where it was written. */
export interface Sited {
  site: Site;
}

export function locate(holder: Sited): Location {
  if (holder.site.location) return holder.site.location;
  // Raw call sites are not source-mapped; only the formatted stack is.
  const frames = String(holder.site.stack).split('\n');
  const location = parseFrame(frames.find((frame) => /:\d+:\d+\)?$/.test(frame)) ?? '');
  // The capture keeps the caller's receiver and closure alive, so it goes once read.
  holder.site = { location };
  return location;
}

export function callerOf(callee: AnyFunction): Sited {
  return { site: captureSite(callee) };
}
