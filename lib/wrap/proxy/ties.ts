import { shared } from '../../copies/shared.js';
import type { DeclarationRecord } from '../../registry/records.js';

/** What a proxy from `wrap` belongs to. */
export interface Tie {
  readonly declaration: DeclarationRecord;
  readonly traps: object;
}

export const ties = /* @__PURE__ */ shared('ties', () => new WeakMap<object, Tie>());
