import { ATTR } from 'attribute-handlers';
import { callHook, HOOK_OPTIONS } from './support/lifecycle.js';

/**
 * Calls a function or static method in `check`, and awaits it.
 *
 * @example
 * OnCheck()(() => console.log('checked'));
 * await check(); // checked
 */
export const OnCheck = ATTR({ ...HOOK_OPTIONS, name: 'OnCheck', phases: ['check'] }, callHook);
