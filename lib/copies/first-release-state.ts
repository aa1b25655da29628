import type { Dispatcher } from '../types/model.js';

export interface OldDispatcher extends Omit<Dispatcher, 'reset'> {
  readonly awaited: object | undefined;
  interrupted: boolean;
  release(matches: () => boolean): Promise<void>;
}

export interface OldPackage {
  label?: string;
  knownClass?: object;
  prototype?: object;
}

export interface OldState {
  dispatcher: OldDispatcher;
  packages: WeakMap<object, OldPackage>;
  main: OldPackage;
  scalars: WeakSet<object>;
  wrapped: WeakMap<object, object>;
  inspection?: unknown;
  watchingExit?: boolean;
}

export const OLD_STATE: unique symbol = Symbol.for('attribute-handlers.state.1');
export const OLD_USE: unique symbol = Symbol.for('attribute-handlers.use');

export function oldState(): OldState | undefined {
  return (globalThis as { [OLD_STATE]?: OldState })[OLD_STATE];
}
