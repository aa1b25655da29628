import { ATTR } from 'attribute-handlers';
import { callHook, hookOptions } from './calls/hooks.js';

/**
 * Calls a function or a method, the latter for each instance, in `check`, and awaits it.
 *
 * @example
 * OnCheck()(() => console.log('checked'));
 * await check(); // checked
 */
export const OnCheck = /* @__PURE__ */ ATTR(
  /* @__PURE__ */ hookOptions('OnCheck', 'check'),
  callHook,
);
