// The source of the helper functions that are appended to a rewritten file. They are hoisted, so no
// line has to move. They have types, between « and », because some compilers check the code that
// they are given. They reach built-ins through `globalThis`, because the file may declare its own
// `Symbol` or `Object`. Their calls on the runtime go to `setup/plugin-runtime.ts`.
import { RUNTIME } from '../setup/plugin-key.js';

export const HELPER_PREFIX = '__attributeHandlers_';

/** The name given to an anonymous default-exported class, so that it can be assigned to. */
export const ANONYMOUS_CLASS = `${HELPER_PREFIX}default`;
export const SETTER_PREFIX = `${HELPER_PREFIX}set_`;
const CACHED_RUNTIME = `${HELPER_PREFIX}runtime`;
/** The array in which the `hold` helper stores its results. */
export const HELD = `${HELPER_PREFIX}held`;
/**
 * The variable that maps a class's source position to its latest original class, to the instances
 * made before its decorators ran, and to whether it has had its warning.
 */
const CLASS_STATES = `${HELPER_PREFIX}classes`;
const FIND_RUNTIME = `(${CACHED_RUNTIME} || (${CACHED_RUNTIME} = (globalThis«as any»)[globalThis.Symbol.for('${RUNTIME.description}')]))`;

const HELPERS = {
  // Tells the runtime the line of the call that is about to happen. Returns no arguments to spread.
  at: `(callee«: unknown», line«: number», rebinding«?: unknown»)«: []» {
  return ${FIND_RUNTIME}?.announce(callee, FILE, line, rebinding) ?? [];
}`,
  // Reads a callee such as `a.b.c` a second time without running getters. A compiled module's
  // getters do run, because they only return its exports.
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
  // Makes the class decorator that tells the runtime a class's name and line.
  name: `(line«: number», name«?: string»)«: (...args: any[]) => any» {
  return (owner, context, early) => ${FIND_RUNTIME}?.nameClass(FILE, line, name, owner, context, early);
}`,
  // Calls a class decorator on a class that is already defined. The static initializers have run by
  // then, so static fields that hold the original class are given the replacement.
  apply: `«<Class>»(written«: Class», decorator«: (...args: any[]) => any», set«?: (it: any) => void»)«: Class» {
  const holders = globalThis.Object.keys(written«as any»).filter((key) => globalThis.Object.getOwnPropertyDescriptor(written, key)?.value === written);
  const current = decorator(written) ?? written;
  if (current === written) return written;
  holders.forEach((key) => globalThis.Reflect.set(current, key, current));
  set?.(current);
  return current;
}`,
  // Gives an anonymous default export the name `default` again, in place of `ANONYMOUS_CLASS`.
  asDefault: `(owner«: any») {
  const name = globalThis.Object.getOwnPropertyDescriptor(owner, 'name')?.value;
  if (typeof name === 'string' && name.includes('${ANONYMOUS_CLASS}')) globalThis.Object.defineProperty(owner, 'name', { value: 'default' });
}`,
  // Returns a class's replacement, or the class itself if it has none.
  own: `«<Class>»(written«: Class»)«: Class» {
  return ${FIND_RUNTIME}?.own(written) ?? written;
}`,
  // Given a class or its replacement, returns whichever of the two passes `has`. Any other value is
  // returned unchanged.
  twin: `(value«: any», has«: (it: any) => boolean»)«: any» {
  if (typeof value !== 'function' || has(value)) return value;
  const current = ${HELPER_PREFIX}own(value);
  for (let each = current.prototype; each; each = globalThis.Object.getPrototypeOf(each)) {
    const twin = each.constructor;
    if (${HELPER_PREFIX}own(twin) === current && has(twin)) return twin;
  }
  return value;
}`,
  // The brand check for `twin`. As a guard for `never`, it does not widen the type that the
  // preceding `#brand in value` has narrowed to.
  twinHas: `(value«: unknown», has«: (it: any) => boolean»)«: value is never» {
  return has(${HELPER_PREFIX}twin(value, has));
}`,
  // Stores the result of `own` or `twin` in `HELD`, in a way that TypeScript can narrow.
  hold: `«<Place extends number, Value>»(_held«: unknown», place«: Place», value«: Value», has«?: (it: any) => boolean»)«: asserts _held is { [Key in Place]: Value }» {
  (${HELD} || (${HELD} = []))[place] = has ? ${HELPER_PREFIX}twin(value, has) : ${HELPER_PREFIX}own(value);
}`,
  stateOf: `(position«: number»)«: any» {
  const all = ${CLASS_STATES} || (${CLASS_STATES} = {});
  return all[position] || (all[position] = { instances: [] });
}`,
  // Records an instance made before its class's decorators ran. A class is defined synchronously,
  // so the list is emptied in a microtask, to keep no instance alive.
  early: `«<Made>»(position«: number», maker«: any», instance«: Made»)«: Made» {
  const { written, instances } = ${HELPER_PREFIX}stateOf(position);
  const isDecorated = written && (maker === written || {}.isPrototypeOf.call(written.prototype, maker.prototype));
  if (!isDecorated && instances.push(instance) === 1) globalThis.Promise.resolve().then(() => instances.splice(0));
  return instance;
}`,
  // Wraps a class decorator, to pass it the instances that `early` has recorded.
  withEarly: `(position«: number», decorator«: (...args: any[]) => any»)«: (...args: any[]) => any» {
  return (owner, context) => {
    const state = ${HELPER_PREFIX}stateOf(position);
    const { instances } = state;
    state.written = owner;
    state.instances = [];
    return decorator(owner, context, instances);
  };
}`,
  // Whether standard decorators have run on a class. They leave their metadata on it.
  isStandard: `(written«: unknown»)«: boolean» {
  const { Object, Symbol } = globalThis«as any»;
  return !!Object.getOwnPropertyDescriptor(written, Symbol.metadata ?? Symbol.for('Symbol.metadata'));
}`,
  // Wraps a class decorator. Without one in the source, a static `accessor` has its value and its
  // attributes on the original class, so the replacement has to use that class as `this`. The
  // library probes a getter that is not its own once, which under swc is before the value exists.
  withAccessors: `(decorator«: (...args: any[]) => any», ...keys«: string[]»)«: (...args: any[]) => any» {
  return (written) => {
    const current = decorator(written) ?? written;
    if (current === written || !${HELPER_PREFIX}isStandard(written)) return current;
    const self = (value«: unknown») => (${HELPER_PREFIX}own(value) === current ? written : value);
    for (const key of keys) {
      const { get, set }«: any» = globalThis.Object.getOwnPropertyDescriptor(written, key) ?? {};
      let reads = 0;
      if (get && set) globalThis.Reflect.defineProperty(current, key, {
        get() {
          const isProbe = !reads++ && this === written;
          try { return get.call(self(this)); } catch (error) { if (isProbe) return undefined; throw error; }
        },
        set(value«: unknown») { set.call(self(this), value); },
      });
    }
    return current;
  };
}`,
  // Wraps a class decorator. It warns once, since a factory may make the class many times.
  warnIfReplaced: `(decorator«: (...args: any[]) => any», position«: number», text«: string»)«: (...args: any[]) => any» {
  return (written) => {
    const current = decorator(written) ?? written;
    const state = ${HELPER_PREFIX}stateOf(position);
    if (current === written || state.hasWarned) return current;
    state.hasWarned = true;
    (globalThis«as any»).console.error('attribute-handlers: ' + FILE + ':' + text);
    return current;
  };
}`,
  // Imitates tsx, where `import()` of a module compiled to CommonJS gives the exports themselves,
  // and not Node's namespace around them.
  unwrap: `(loaded«: any»)«: any» {
  const inner = loaded.default;
  return inner && typeof inner === 'object' && '__esModule' in inner ? inner : loaded;
}`,
  // Makes this module own new instances, until the returned function is called.
  enter: `()«: (() => void) | undefined» {
  return ${FIND_RUNTIME}?.enterModule?.(FILE);
}`,
  // Vite keeps only one `prune` listener per module, so ours is combined with the module's own.
  dropOnVite: `(hot«: any») {
  const prune = hot?.prune.bind(hot);
  if (!prune) return;
  hot.prune = (listener«?: any») => prune((data«: unknown») => {
    ${HELPER_PREFIX}module('dropModule');
    return listener?.(data);
  });
  hot.prune();
}`,
  // Unlike `module` and `import.meta`, `__webpack_module__` exists in every kind of module.
  dropOnWebpack: `() {
  «// @ts-ignore»
  const hot = typeof __webpack_module__ === 'undefined' ? undefined : __webpack_module__.hot;
  hot?.dispose(() => ${HELPER_PREFIX}module('dropModule'));
}`,
  // Calls the runtime's `startModule` or `dropModule` for this file.
  module: `(step«: string») {
  ${FIND_RUNTIME}?.[step](FILE);
}`,
};

export type Helper = keyof typeof HELPERS;

/** Keeps the text between « and » for TypeScript, and removes it for JavaScript. */
export function renderTypes(code: string, isTypeScript: boolean): string {
  return code.replace(/«(.*?)»/g, (_, types: string) =>
    isTypeScript ? types.replace(/^as/, ' as') : '',
  );
}

/** The given helpers, plus every helper that they call. */
function withDependencies(helpers: Iterable<Helper>): Set<Helper> {
  const needed = new Set(helpers);
  for (const helper of needed) {
    for (const other of Object.keys(HELPERS) as Helper[]) {
      if (HELPERS[helper].includes(`${HELPER_PREFIX}${other}(`)) needed.add(other);
    }
  }
  return needed;
}

/**
 * A setter for a top-level name. tsc's CommonJS output updates an export only on assignment to the
 * bare name. That needs a `@ts-ignore` line, so the setter cannot be written inline.
 */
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
