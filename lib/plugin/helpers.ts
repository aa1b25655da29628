// The functions that are appended to a rewritten file. They are hoisted, so no line has to move.
// They are typed, because some compilers check the code that they are handed.
import { RUNTIME } from '../injected/key.js';

const FIND_RUNTIME = `(globalThis«as any»)[Symbol.for('${RUNTIME.description}')]`;

const HELPERS = {
  at: `(callee«: unknown», line«: number», rebinding«?: unknown»)«: []» {
  ${FIND_RUNTIME}?.announce({ file: FILE, line, callee, rebinding });
  return [];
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

export const HELPER_PREFIX = '__attributeHandlers_';

/** What stands in guillemets is for TypeScript alone. */
export function inLanguage(code: string, isTyped: boolean): string {
  return code.replace(/«(.*?)»/g, (_, types: string) =>
    isTyped ? types.replace(/^as/, ' as') : '',
  );
}

export function helperSource(helper: Helper, file: string, isTyped: boolean): string {
  const body = inLanguage(HELPERS[helper], isTyped).replace('FILE', () => JSON.stringify(file));
  return `\nfunction ${HELPER_PREFIX}${helper}${body}`;
}
