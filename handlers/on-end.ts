import { ATTR } from 'attribute-handlers';
import { callHook, hookOptions } from './calls/hooks.js';

/**
 * Calls a function in `end`, and awaits it. A method is called for each instance.
 *
 * @example
 * OnEnd({ timeout: 500 })(() => console.log('bye'));
 * await run(() => {}); // bye
 */
export const OnEnd = /* @__PURE__ */ ATTR(/* @__PURE__ */ hookOptions('OnEnd', 'end'), callHook);
