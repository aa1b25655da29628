import { ATTR } from 'attribute-handlers';
import { callHook, HOOK_OPTIONS } from './calls/hooks.js';

/**
 * Calls a function or a method, the latter for each instance, in `end`, and awaits it.
 *
 * @example
 * OnEnd({ timeout: 500 })(() => console.log('bye'));
 * await run(() => {}); // bye
 */
export const OnEnd = ATTR({ ...HOOK_OPTIONS, name: 'OnEnd', phases: ['end'] }, callHook);
