import { shared } from './shared.js';

/** The objects that stand in more than one place of a live value's snapshot. */
export const sharedParts = /* @__PURE__ */ shared('shared parts', () => new WeakSet<object>());
