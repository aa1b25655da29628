import { state } from '../registry/state.js';

/**
 * Whether the `attribute-handlers` command is loading this program only to check or list it.
 *
 * @example
 * if (!isCheckOnly()) console.log('really running'); // really running
 */
export function isCheckOnly(): boolean {
  return !!state.inspection;
}
