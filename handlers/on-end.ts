import { ATTR } from 'attribute-handlers';
import { callHook, hookOptions } from './calls/hooks.js';

/**
 * Calls a function or a method, the latter for each instance, in `end`, and awaits it.
 *
 * @example
 * OnEnd({ timeout: 500 })(() => console.log('bye'));
 * await run(() => {}); // bye
 */
export const OnEnd = /* @__PURE__ */ ATTR(/* @__PURE__ */ hookOptions('OnEnd', 'end'), callHook);
