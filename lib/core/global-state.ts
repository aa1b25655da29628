// Each folder keeps its own state, and gets it from here so that all loaded copies have the same.
// The number changes when any of it changes shape, so that copies which disagree stay apart.
export const GENERATION = 3;

const SHARED: unique symbol = Symbol.for(`attribute-handlers.state.${GENERATION}`);

export function shared<State>(owner: string, create: () => State): State {
  const host = globalThis as { [SHARED]?: Record<string, unknown> };
  host[SHARED] ??= {};
  host[SHARED][owner] ??= create();
  return host[SHARED][owner] as State;
}
