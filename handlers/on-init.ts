import { ATTR } from 'attribute-handlers';
import { isThenable } from '../lib/core/utils/guards.js';
import { callHook, hookOptions } from './calls/hooks.js';

/**
 * Calls a function in `init`, and awaits it. A method is called for each instance.
 * If the hook returns a function, that function runs in `end`.
 *
 * @example
 * OnInit()(() => {
 *   const timer = setInterval(() => {}, 1000);
 *   return () => clearInterval(timer);
 * });
 * await run(() => console.log('running')); // running
 */
export const OnInit = /* @__PURE__ */ ATTR(
  /* @__PURE__ */ hookOptions('OnInit', 'init', 'end'),
  (event) => {
    const { state } = event;
    if (event.phase === 'end') {
      return typeof state.cleanUp === 'function' ? state.cleanUp() : undefined;
    }

    const keep = (cleanUp: unknown): void => {
      state.cleanUp = cleanUp;
    };
    // Not `await`: a synchronous hook should leave dispatch synchronous.
    const result = callHook(event);
    return isThenable(result) ? Promise.resolve(result).then(keep) : keep(result);
  },
);
