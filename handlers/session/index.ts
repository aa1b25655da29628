// Sessions: objects whose methods handle events one at a time. wire.ts makes a session,
// live-session.ts is one session, and engine.ts is the queue behind a kernel. From the core, this
// folder uses only the public API and lib/core/utils.

export { Catcher, Event, Reaper, Recurring, SigHandler, Start, Stop } from './attributes.js';
export { createKernel, kernel } from './kernel.js';
export type {
  Child,
  ChildExit,
  Context,
  Kernel,
  KernelOptions,
  Session,
  SessionOptions,
} from './types.js';
export { inlineStates, wireCurrentSession, wireNewSession } from './wire.js';
