/** Where the plug-in's code finds the runtime. Built programs have its calls in them, so they can only be added to. */
export const RUNTIME: unique symbol = Symbol.for('attribute-handlers.plugin.1');
