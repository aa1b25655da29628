// `core/` is the lowest layer: types, errors, the registry, events and `replace`. It imports from
// no other layer, and calls the higher ones only through hooks.
// This file keeps each folder's state on `globalThis`, so that all loaded copies share it.

/** Raise this when any shared state changes shape, so that incompatible copies stay apart. */
export const GENERATION = 4;

const SHARED: unique symbol = Symbol.for(`attribute-handlers.state.${GENERATION}`);

const host = globalThis as { [SHARED]?: Record<string, unknown> };
host[SHARED] ??= {};
const states = host[SHARED];

/** The state stored under the key `owner`. The first loaded copy to ask creates it. */
export function shared<State>(owner: string, create: () => State): State {
  states[owner] ??= create();
  return states[owner] as State;
}
