import { type AttributeEvent, type ReferentType, type Traps, wrap } from 'attribute-handlers';
import { deprecation } from './messages.js';
import { mayTake, text } from './schemas/rules.js';

const data = /* @__PURE__ */ mayTake(text);

/**
 * For each use (keyed by its `data`), the symbols already warned about. The declaration cannot be
 * the key, because an accessor has one for each instance.
 */
const warned = new WeakMap<object, Set<PropertyKey>>();

function warnOnce(event: AttributeEvent<ReferentType, [advice?: string | undefined]>): void {
  const symbols = warned.get(event.data) ?? new Set();
  if (symbols.has(event.symbol)) return;
  warned.set(event.data, symbols.add(event.symbol));
  console.warn(deprecation(event, event.data[0]));
}

/**
 * Warns once, with the declaration's place, when a function, accessor or class is first used.
 *
 * @example
 * console.warn = (text) => console.log(text.replace(/\(.*\) /, ''));
 * const load = Deprecated('Use read().')(function load() {});
 * load(); // load is deprecated. Use read().
 */
export const Deprecated = /* @__PURE__ */ wrap(
  { name: 'Deprecated', types: ['CODE', 'SCALAR'], data },
  (event): Traps => {
    if (event.type === 'CODE') {
      return {
        apply(target, self, args) {
          warnOnce(event);
          return Reflect.apply(target, self, args);
        },
      };
    }
    return {
      get(target, key) {
        warnOnce(event);
        return Reflect.get(target, key);
      },
      set(target, key, value) {
        warnOnce(event);
        return Reflect.set(target, key, value);
      },
    };
  },
).handle({ types: ['CLASS'], phases: ['declare'], data }, (event) => {
  // `wrap` would put every instance behind a proxy; only `new` needs watching.
  const traps: Traps = {
    construct(target, args, newTarget) {
      warnOnce(event);
      return Reflect.construct(target, args, newTarget);
    },
  };
  event.replace(new Proxy(event.referent, traps));
});
