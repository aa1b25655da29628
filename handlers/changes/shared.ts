/** Raise this when anything that comes from `shared` changes shape. */
const GENERATION = 1;

/**
 * State that all loaded copies have in common, so that the `batch` of the CommonJS build also
 * covers the values of the ES module. The first copy to ask creates it.
 */
export function shared<State>(name: string, create: () => State): State {
  const host = globalThis as Record<symbol, Record<string, unknown> | undefined>;
  const key = Symbol.for(`attribute-handlers.changes.${GENERATION}`);
  host[key] ??= {};
  host[key][name] ??= create();
  return host[key][name] as State;
}
