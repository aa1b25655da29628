// Finds the file and line of a call, from a stack trace or from the plug-in.

import { shared } from './global-state.js';
import type { AnyFunction, Location } from './types/model.js';
import { parseFrame } from './utils/stack-frame.js';

/**
 * Where a call was made. It is an unread stack capture until `locate` turns it into a location, or
 * a location from the start if the plug-in supplied one.
 */
export type Site = { stack?: unknown } | Location;

/** For `mark`: the function's name in the source, and a callback that assigns to that name. */
export type Rebinding = [name: string, rebind: (code: unknown) => void];

/** V8 captures a stack faster onto an instance of a class than onto a plain object. */
export class Capture {}
// An `Error.prepareStackTrace` hook expects an error.
Object.setPrototypeOf(Capture.prototype, Error.prototype);

/** Enough frames to get past the helpers through which compilers call a decorator. */
const FRAMES_PAST_HELPERS = 8;

const HELPER_FRAME =
  /^\s*at (?:\S+\.)?(?:_+(?:es|ts_)?[dD]ecorate\w*|_?applyDec\w*|Decorate[A-Z]\w+|decorate) /;

interface CallSiteState {
  /** When set, every call is reported at this site. `compose` does that for its parts. */
  site?: Site | undefined;
  /** The function that the plug-in's code is about to call, and from where. */
  callee?: unknown;
  announced?: Location & { rebinding: Rebinding | undefined };
}

const current = shared<CallSiteState>('location', () => ({}));

/** The plug-in's code spreads this into the call's arguments. */
const NO_ARGUMENTS: [] = [];

/** The plug-in's code calls this just before `callee`, to supply the call's location. */
export function announceCall(
  callee: unknown,
  file: string,
  line: number,
  rebinding?: Rebinding,
): [] {
  current.callee = callee;
  current.announced = { file, line, rebinding };
  return NO_ARGUMENTS;
}

/** Runs `work`, and reports every call that it makes at `site`. */
export function atSite<Result>(site: Site, work: () => Result): Result {
  const outer = current.site;
  current.site = site;
  try {
    return work();
  } finally {
    current.site = outer;
  }
}

/** The site that `compose` or the plug-in has supplied for this call of `callee`, if any. */
export function suppliedSite(callee: AnyFunction): Site | undefined {
  const isAnnounced = current.callee === callee;
  current.callee = undefined;
  return current.site ?? (isAnnounced ? current.announced : undefined);
}

/** A decorator without parentheses is called by a compiler's helper, with a class or a member. */
export function framesFor(args?: unknown[]): number {
  const mayBeBare =
    args && (typeof args[0] === 'function' || (args.length > 1 && typeof args[0] !== 'string'));
  return mayBeBare ? FRAMES_PAST_HELPERS : 1;
}

/** Returns the previous limit. */
export function setStackLimit(frames: number): number {
  const previous = Error.stackTraceLimit;
  try {
    Error.stackTraceLimit = frames;
  } catch {
    // `Error` is frozen, so a capture has the default depth.
  }
  return previous;
}

/**
 * Records where `callee` was called. Cheap, because the engine formats a stack only when it is
 * read.
 */
export function captureSite(callee: AnyFunction, args?: unknown[]): Site {
  return suppliedSite(callee) ?? capture(callee, args);
}

function capture(callee: object, args?: unknown[]): Site {
  const site: Site = new Capture();
  const limit = setStackLimit(framesFor(args));
  Error.captureStackTrace?.(site, callee as AnyFunction);
  setStackLimit(limit);
  return site;
}

function framesOf(site: Site): string[] {
  try {
    // Raw call sites are not source-mapped; only the formatted stack is.
    const { stack } = site as { stack?: unknown };
    const lines = Array.isArray(stack)
      ? stack.map((frame) => `at ${frame}`)
      : `${stack}`.split('\n');
    return lines.filter((line) => /:\d+:\d+\)?$/.test(line));
  } catch {
    // A `prepareStackTrace` hook threw, so the location is unknown.
    return [];
  }
}

export interface HasSite {
  site: Site;
}

export function locate(holder: HasSite): Location {
  if ('line' in holder.site) return holder.site;
  const frames = framesOf(holder.site);
  const location = parseFrame(frames.find((frame) => !HELPER_FRAME.test(frame)) ?? frames[0] ?? '');
  // Drop the capture, which keeps the caller's receiver and closure alive.
  holder.site = location;
  return location;
}

export function callerOf(callee: AnyFunction): HasSite {
  return { site: captureSite(callee) };
}

/** Whether this function or class is on the call stack. If it is not, V8 captures no frames. */
export function isRunning(callee: object): boolean {
  return framesOf(capture(callee)).length > 0;
}

/** A use of an attribute, or a call of the API. */
export interface Origin extends HasSite {
  readonly name: string;
  /** Replaces the text of the `BAD_TARGET` error, for a call with an unsuitable target. */
  readonly hint?: string;
}

/** The running call of an API function, for errors to point at. Minifiers rename, so pass the name. */
export function callOf(name: string, callee: AnyFunction, args?: unknown[]): Origin {
  return { name, site: captureSite(callee, args) };
}

/**
 * `callOf` for hot paths. It captures the stack only when `site` is read, which must happen while
 * `callee` is still running.
 */
export class LazyCall implements Origin {
  readonly name: string;
  readonly #callee: AnyFunction;
  #site: Site | undefined;

  constructor(name: string, callee: AnyFunction) {
    this.name = name;
    this.#callee = callee;
  }

  get site(): Site {
    return this.#site ?? captureSite(this.#callee);
  }

  set site(site: Site) {
    this.#site = site;
  }
}
