import { shared } from './shared.js';

/** The objects that stand in more than one place of a snapshot. */
export const sharedParts = /* @__PURE__ */ shared('shared parts', () => new WeakSet<object>());
