/**
 * The key of an option of `ATTR` that only `Env` has, and that is not public. Its function is called
 * with the event and the class when a static field is there to be read and `check` is still to come:
 * once the field's decorators have run, and again after `reset({ check: true })`.
 */
export const BEFORE_CHECK: unique symbol = /* @__PURE__ */ Symbol.for(
  'attribute-handlers.before-check',
);
