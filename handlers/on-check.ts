import { ATTR } from 'attribute-handlers';
import { callHook, hookOptions } from './calls/hooks.js';

/**
 * Calls a function in `check`, and awaits it. A method is called for each instance.
 *
 * @example
 * OnCheck()(() => console.log('checked'));
 * await check(); // checked
 */
export const OnCheck = /* @__PURE__ */ ATTR(
  /* @__PURE__ */ hookOptions('OnCheck', 'check'),
  callHook,
);
