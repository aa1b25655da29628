import { ATTR, attach, createDispatcher, definePackage } from 'attribute-handlers';

const StopAtEnd = /* @__PURE__ */ ATTR(
  { name: 'StopAtEnd', types: ['CODE'], phases: ['end'], listed: false },
  ({ referent }) => referent(),
);

/**
 * While `start` is building a scope, new declarations belong to it. The public API has one way out:
 * what a handler of another dispatcher declares belongs to no scope. So `declare` runs as such a handler.
 */
function outsideAnyScope(declare: () => unknown): void {
  const dispatcher = createDispatcher();
  const OutsideAnyScope = ATTR({ name: 'OutsideAnyScope', dispatcher }, () => void declare());
  OutsideAnyScope()({});
  dispatcher.check();
}

/** Has the `end` phase await `stop`, until the returned function is called. */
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
