// For the Node hook: another loader may answer `./shop.ts?raw` with something that it has made from
// the file, such as its text. But a query may also just ask to run the file again.

import { specifierLoadedBy } from '../origins.js';
import { parse } from '../transform.js';
import { walk } from '../walk.js';

interface Loaded {
  format?: string;
  source?: string | Uint8Array | null;
}

/**
 * A file that the plug-in rewrites imports its attributes, and still does once it is compiled. So a
 * module that imports nothing is not that file.
 */
function isVariant({ format = '', source }: Loaded, file: string): boolean {
  if (source === undefined || source === null) return false;
  if (format && !/^(module|commonjs|typescript)/.test(format)) return true;
  let hasImport = false;
  try {
    walk(parse(Buffer.from(source).toString(), file), (node) => {
      hasImport ||= node.type === 'ImportDeclaration' || !!specifierLoadedBy(node);
      return undefined;
    });
  } catch {
    return false;
  }
  return !hasImport;
}

/** What the next loader gives if that is not the file itself, and else the rewritten file. */
export function variantOr(
  loadRewritten: () => unknown,
  file: string,
  loadNext: () => unknown,
): unknown {
  const choose = (loaded: unknown): unknown =>
    isVariant(loaded as Loaded, file) ? loaded : loadRewritten();
  let loaded: unknown;
  try {
    loaded = loadNext();
  } catch {
    // Node may not know the file's extension or syntax.
    return loadRewritten();
  }
  return loaded instanceof Promise ? loaded.then(choose, loadRewritten) : choose(loaded);
}
