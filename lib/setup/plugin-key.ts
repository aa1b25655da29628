/**
 * The key on `globalThis` at which the plug-in's code finds the runtime. Built programs contain
 * calls to the runtime, so its functions can be added to but never changed.
 */
export const RUNTIME: unique symbol = Symbol.for('attribute-handlers.plugin.1');
