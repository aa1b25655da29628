// What is running synchronously right now. It says who owns a new declaration.

import { shared } from '../copies/shared.js';
import type { ScopeRecord } from '../registry/records.js';

interface Running {
  /** The scope whose `build` or handler it is. */
  scope: ScopeRecord | undefined;
  isHandler: boolean;
}

export const running: Running = shared('running', () => ({ scope: undefined, isHandler: false }));
