import { unwrap, wrap } from 'attribute-handlers';
import { isDate } from './changes/built-ins.js';
import { callAndCheck } from './changes/call-and-check.js';
import { changedKeys, ownValues } from './changes/properties.js';
import { saveState } from './changes/saved-state.js';
import { readOnly, USE_ACCESSOR } from './messages.js';
import { takes } from './schemas/rules.js';

/**
 * Refuses every write to the value, and to all that is reached through it.
 *
 * @example
 * const limits = ReadOnly()({ sizes: [1, 2] });
 * try {
 *   limits.sizes.push(3);
 * } catch (error) {
 *   console.log((error as AttributeError).code); // READ_ONLY
 * }
 */
export const ReadOnly = /* @__PURE__ */ wrap(
  {
    name: 'ReadOnly',
    types: ['VAR', 'CLASS'],
    deep: true,
    data: /* @__PURE__ */ takes(),
    refuse: ({ kind }) => kind === 'field' && USE_ACCESSOR,
  },
  (event) => {
    const refuse = (action: string): never => {
      throw readOnly(event, action);
    };
    return {
      set: (_target, key) => refuse(`set ${String(key)}`),
      defineProperty: (_target, key) => refuse(`define ${String(key)}`),
      deleteProperty: (_target, key) => refuse(`delete ${String(key)}`),
      mutate: (_target, key) => refuse(`call ${String(key)}()`),
      realCall(target, key, _args, proceed) {
        const real = unwrap(target);
        const [before, restore] = [ownValues(real), saveState(real)];
        return callAndCheck(proceed, () => {
          const [changed] = changedKeys(before, ownValues(real));
          if (changed === undefined) return;
          restore();
          refuse(`let ${String(key)}() change ${String(changed)}`);
        });
      },
      // A wrapped Date must be non-extensible, because no trap runs in time to refuse a new
      // property.
      isExtensible: (target) => !isDate(unwrap(target)) && Reflect.isExtensible(target),
      setPrototypeOf: () => refuse('change the prototype'),
      preventExtensions: () => refuse('freeze or seal it'),
    };
  },
);
