import { ATTR, attach, definePackage } from 'attribute-handlers';

const StopAtEnd = ATTR(
  { name: 'StopAtEnd', types: ['CODE'], phases: ['end'], listed: false },
  ({ referent }) => referent(),
);

/** Has the `end` phase await `stop`, until the returned function is called. */
export function atEnd(stop: () => Promise<void>): () => void {
  const pkg = definePackage('attribute-handlers/session');
  let isWanted = true;
  attach(() => isWanted && stop(), StopAtEnd(), { package: pkg, symbol: 'sessions' });
  return () => {
    // Disposing runs the end handler too.
    isWanted = false;
    pkg.dispose();
  };
}
