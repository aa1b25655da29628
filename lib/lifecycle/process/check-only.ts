import { dispatchHooks } from '../hooks.js';
import { hostProcess } from './host.js';

/**
 * The environment variable that the command sets for the checked program's worker threads and child
 * processes.
 */
export const CHECK_ONLY_VARIABLE = 'ATTRIBUTE_HANDLERS_CHECK_ONLY';

/** Keeps this process or thread from starting if its parent is only being checked. */
export function inheritCheckOnly(): void {
  const host = hostProcess();
  // Deno needs a permission to read a variable, and the command only runs on Node anyway.
  if (!host || 'Deno' in globalThis || !host.env[CHECK_ONLY_VARIABLE]) return;
  dispatchHooks.hold ??= {
    skips: () => false,
    halt() {
      // Otherwise a top-level await that never settles counts as a failure, which the parent sees.
      host.exitCode ??= 0;
      return new Promise(() => {});
    },
  };
}

/**
 * Whether the `attribute-handlers` command is loading this program only to check or list it.
 *
 * @example
 * if (!isCheckOnly()) console.log('really running'); // really running
 */
export function isCheckOnly(): boolean {
  return !!dispatchHooks.hold;
}
