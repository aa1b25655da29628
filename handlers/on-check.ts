import { ATTR } from 'attribute-handlers';
import { callHook, HOOK_OPTIONS } from './calls/hooks.js';

/**
 * Calls a function or a method, the latter for each instance, in `check`, and awaits it.
 *
 * @example
 * OnCheck()(() => console.log('checked'));
 * await check(); // checked
 */
export const OnCheck = ATTR({ ...HOOK_OPTIONS, name: 'OnCheck', phases: ['check'] }, callHook);
