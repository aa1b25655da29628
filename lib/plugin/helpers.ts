// The functions that are appended to a rewritten file. They are hoisted, so no line has to move.
// They are typed, because some compilers check the code that they are handed.
import { RUNTIME } from '../injected/key.js';

export const HELPER_PREFIX = '__attributeHandlers_';

const KEPT = `${HELPER_PREFIX}runtime`;
const FIND_RUNTIME = `(${KEPT} || (${KEPT} = (globalThis«as any»)[Symbol.for('${RUNTIME.description}')]))`;

const HELPERS = {
  at: `(callee«: unknown», line«: number», rebinding«?: unknown»)«: []» {
  return ${FIND_RUNTIME}?.announce(callee, FILE, line, rebinding) ?? [];
}`,
  name: `(line«: number», name«?: string»)«: (...args: any[]) => any» {
  return (owner, context) => ${FIND_RUNTIME}?.nameClass(FILE, line, name, owner, context);
}`,
  own: `«<Class>»(written«: Class»)«: Class» {
  return ${FIND_RUNTIME}?.own(written) ?? written;
}`,
  made: `«<Made>»(make«: () => Made»)«: Made» {
  const runtime = ${FIND_RUNTIME};
  return runtime ? runtime.madeBy(FILE, make) : make();
}`,
  module: `(step«: string») {
  ${FIND_RUNTIME}?.[step](FILE);
}`,
};

export type Helper = keyof typeof HELPERS;

/** What stands in guillemets is for TypeScript alone. */
export function inLanguage(code: string, isTyped: boolean): string {
  return code.replace(/«(.*?)»/g, (_, types: string) =>
    isTyped ? types.replace(/^as/, ' as') : '',
  );
}

export function helperSource(helpers: Iterable<Helper>, file: string, isTyped: boolean): string {
  const functions = Array.from(
    helpers,
    (helper) => `function ${HELPER_PREFIX}${helper}${HELPERS[helper]}`,
  );
  const source = inLanguage(['', `var ${KEPT}«: any»;`, ...functions].join('\n'), isTyped);
  return source.replaceAll('FILE', () => JSON.stringify(file));
}
