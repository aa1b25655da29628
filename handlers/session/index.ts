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
