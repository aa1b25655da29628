// The functions that are appended to a rewritten file. They are hoisted, so no line has to move.
// They are typed, because some compilers check the code that they are handed.
// They reach built-ins through `globalThis`, because the file may have a `Symbol` or an `Object` of its own.
import { RUNTIME } from '../setup/plugin-key.js';

export const HELPER_PREFIX = '__attributeHandlers_';

/** What an anonymous default export is called, so that it can be assigned to. */
export const ANONYMOUS_CLASS = `${HELPER_PREFIX}default`;
export const SETTER_PREFIX = `${HELPER_PREFIX}set_`;
const CACHED_RUNTIME = `${HELPER_PREFIX}runtime`;
/** Where `hold` leaves its result. */
export const HELD = `${HELPER_PREFIX}held`;
/** For each class, by its position: what it was last defined as, and the instances made before its decorators ran. */
const CLASS_STATES = `${HELPER_PREFIX}classes`;
const FIND_RUNTIME = `(${CACHED_RUNTIME} || (${CACHED_RUNTIME} = (globalThis«as any»)[globalThis.Symbol.for('${RUNTIME.description}')]))`;

const HELPERS = {
  at: `(callee«: unknown», line«: number», rebinding«?: unknown»)«: []» {
  return ${FIND_RUNTIME}?.announce(callee, FILE, line, rebinding) ?? [];
}`,
  // Finds a callee again without running a getter. Those of a compiled module only stand for its exports.
  peek: `(value«: any», ...keys«: string[]»)«: unknown» {
  const { getOwnPropertyDescriptor: own, getPrototypeOf } = globalThis.Object;
  for (const key of keys) {
    let holder = value;
    while (holder && !own(holder, key)) holder = getPrototypeOf(holder);
    if (!holder) return undefined;
    const found«: any» = own(holder, key);
    const isExport = found.get && (own(holder, '__esModule') || own(holder, globalThis.Symbol.toStringTag)?.value === 'Module');
    value = isExport ? value[key] : found.value;
  }
  return value;
}`,
  name: `(line«: number», name«?: string»)«: (...args: any[]) => any» {
  return (owner, context, early) => ${FIND_RUNTIME}?.nameClass(FILE, line, name, owner, context, early);
}`,
  // It comes after the static initializers, so a field that holds the class is brought up to date.
  apply: `«<Class>»(written«: Class», decorator«: (...args: any[]) => any», set«?: (it: any) => void»)«: Class» {
  const holders = globalThis.Object.keys(written«as any»).filter((key) => globalThis.Object.getOwnPropertyDescriptor(written, key)?.value === written);
  const current = decorator(written) ?? written;
  if (current === written) return written;
  holders.forEach((key) => globalThis.Reflect.set(current, key, current));
  set?.(current);
  return current;
}`,
  asDefault: `(owner«: any») {
  const name = globalThis.Object.getOwnPropertyDescriptor(owner, 'name')?.value;
  if (typeof name === 'string' && name.includes('${ANONYMOUS_CLASS}')) globalThis.Object.defineProperty(owner, 'name', { value: 'default' });
}`,
  own: `«<Class>»(written«: Class»)«: Class» {
  return ${FIND_RUNTIME}?.own(written) ?? written;
}`,
  // Of a class and its replacement, the one that passes a test. Any other value comes back as it is.
  twin: `(value«: any», has«: (it: any) => boolean»)«: any» {
  if (typeof value !== 'function' || has(value)) return value;
  const current = ${HELPER_PREFIX}own(value);
  for (let each = current.prototype; each; each = globalThis.Object.getPrototypeOf(each)) {
    const twin = each.constructor;
    if (${HELPER_PREFIX}own(twin) === current && has(twin)) return twin;
  }
  return value;
}`,
  // As a guard for `never`, it adds nothing to the type that the check before it has found.
  twinHas: `(value«: unknown», has«: (it: any) => boolean»)«: value is never» {
  return has(${HELPER_PREFIX}twin(value, has));
}`,
  hold: `«<Place extends number, Value>»(_held«: unknown», place«: Place», value«: Value», has«?: (it: any) => boolean»)«: asserts _held is { [Key in Place]: Value }» {
  (${HELD} || (${HELD} = []))[place] = has ? ${HELPER_PREFIX}twin(value, has) : ${HELPER_PREFIX}own(value);
}`,
  stateOf: `(position«: number»)«: any» {
  const all = ${CLASS_STATES} || (${CLASS_STATES} = {});
  return all[position] || (all[position] = { instances: [] });
}`,
  // A class is defined in one synchronous run, so after that the list need keep nothing alive.
  early: `«<Made>»(position«: number», maker«: any», instance«: Made»)«: Made» {
  const { written, instances } = ${HELPER_PREFIX}stateOf(position);
  const isDecorated = written && (maker === written || {}.isPrototypeOf.call(written.prototype, maker.prototype));
  if (!isDecorated && instances.push(instance) === 1) globalThis.Promise.resolve().then(() => instances.splice(0));
  return instance;
}`,
  withEarly: `(position«: number», decorator«: (...args: any[]) => any»)«: (...args: any[]) => any» {
  return (owner, context) => {
    const state = ${HELPER_PREFIX}stateOf(position);
    const { instances } = state;
    state.written = owner;
    state.instances = [];
    return decorator(owner, context, instances);
  };
}`,
  // Of a module that was compiled to CommonJS, tsx gives the exports and not Node's wrapper around them.
  unwrap: `(loaded«: any»)«: any» {
  const inner = loaded.default;
  return inner && typeof inner === 'object' && '__esModule' in inner ? inner : loaded;
}`,
  enter: `()«: (() => void) | undefined» {
  return ${FIND_RUNTIME}?.enterModule?.(FILE);
}`,
  // Vite keeps one listener for a module, so ours goes along with any that the module sets.
  dropOnVite: `(hot«: any») {
  const prune = hot?.prune.bind(hot);
  if (!prune) return;
  hot.prune = (listener«?: any») => prune((data«: unknown») => {
    ${HELPER_PREFIX}module('dropModule');
    return listener?.(data);
  });
  hot.prune();
}`,
  // Unlike `module` and `import.meta`, this name is there in every kind of module.
  dropOnWebpack: `() {
  «// @ts-ignore»
  const hot = typeof __webpack_module__ === 'undefined' ? undefined : __webpack_module__.hot;
  hot?.dispose(() => ${HELPER_PREFIX}module('dropModule'));
}`,
  module: `(step«: string») {
  ${FIND_RUNTIME}?.[step](FILE);
}`,
};

export type Helper = keyof typeof HELPERS;

/** What stands in guillemets is for TypeScript alone. */
export function renderTypes(code: string, isTypeScript: boolean): string {
  return code.replace(/«(.*?)»/g, (_, types: string) =>
    isTypeScript ? types.replace(/^as/, ' as') : '',
  );
}

/** These helpers, and those that they call. */
function withDependencies(helpers: Iterable<Helper>): Set<Helper> {
  const needed = new Set(helpers);
  for (const helper of needed) {
    for (const other of Object.keys(HELPERS) as Helper[]) {
      if (HELPERS[helper].includes(`${HELPER_PREFIX}${other}(`)) needed.add(other);
    }
  }
  return needed;
}

/** tsc's CommonJS updates an export only where the bare name is assigned to, and to allow that takes a line. */
function setterSource(name: string): string {
  return `function ${SETTER_PREFIX}${name}(${HELPER_PREFIX}«: any») {
  «// @ts-ignore»
  ${name} = ${HELPER_PREFIX};
}`;
}

interface UsedHelpers {
  helpers: Iterable<Helper>;
  setters: Iterable<string>;
  isTypeScript: boolean;
}

export function helperSource(
  { helpers, setters, isTypeScript }: UsedHelpers,
  file: string,
): string {
  const functions = Array.from(
    withDependencies(helpers),
    (helper) => `function ${HELPER_PREFIX}${helper}${HELPERS[helper]}`,
  );
  const variables = [CACHED_RUNTIME, HELD, CLASS_STATES]
    .filter((name) => functions.some((code) => code.includes(name)))
    .map((name) => `var ${name}«: any»;`);
  const source = renderTypes(['', ...variables, ...functions, ''].join('\n'), isTypeScript);
  const setterSources = renderTypes(Array.from(setters, setterSource).join('\n'), isTypeScript);
  return source.replaceAll('FILE', () => JSON.stringify(file)) + setterSources;
}
