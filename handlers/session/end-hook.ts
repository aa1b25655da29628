import { ATTR, attach, createDispatcher, definePackage } from 'attribute-handlers';

const StopAtEnd = /* @__PURE__ */ ATTR(
  { name: 'StopAtEnd', types: ['CODE'], phases: ['end'], listed: false },
  ({ referent }) => referent(),
);

/**
 * Runs `declare` so that its declarations belong to no scope, even while `start` is building one.
 * The public API's only way to do that is to run it in a handler of another dispatcher.
 */
function outsideAnyScope(declare: () => unknown): void {
  const dispatcher = createDispatcher();
  const OutsideAnyScope = ATTR({ name: 'OutsideAnyScope', dispatcher }, () => void declare());
  OutsideAnyScope()({});
  dispatcher.check();
}

/** Makes the `end` phase call and await `stop`, unless the returned function is called first. */
export function atEnd(stop: () => Promise<void>): () => void {
  const pkg = definePackage('attribute-handlers/session');
  let isActive = true;
  // A kernel outlives the scope that happens to wire its first session.
  outsideAnyScope(() =>
    attach(() => isActive && stop(), StopAtEnd(), { package: pkg, symbol: 'sessions' }),
  );
  return () => {
    // Disposing runs the end handler too.
    isActive = false;
    pkg.dispose();
  };
}
