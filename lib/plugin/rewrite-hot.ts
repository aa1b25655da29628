// The edits for hot reload, which let the runtime dispose of a module's old declarations.

import type { NewExpression, Node, Program } from 'oxc-parser';
import { type Edits, separatorBefore } from './edits.js';
import { HELPER_PREFIX } from './helpers.js';
import { specifierLoadedBy } from './origins.js';

/** Makes the module own the instance from a top-level `new`, so that a reload disposes of it. */
export function rewriteTopLevelNew(node: NewExpression, ancestors: Node[], edits: Edits): void {
  const isNested = ancestors.some(({ type }) => /Function|^ClassBody$|^NewExpression$/.test(type));
  if (isNested || /\bawait\b/.test(edits.textOf(node))) return;
  const leave = `${HELPER_PREFIX}leave`;
  // TypeScript keeps narrowed types only inside a function that is called immediately.
  const opening = `(() => { const ${leave} = ${edits.helper('enter')}(); try { return `;
  const separator = separatorBefore(node, ancestors.toReversed());
  edits.surround(node, separator + opening, `; } finally { ${leave}?.(); } })()`);
}

/**
 * Whether a statement is an import, a `require` or a directive. `startModule` has to come after
 * those at the top of the file, because they load this library.
 */
function isPreamble(node: Node): boolean {
  if (node.type === 'VariableDeclaration')
    return node.declarations.every(({ init }) => init && specifierLoadedBy(init));
  return /Import(Equals)?Declaration/.test(node.type) || !!Reflect.get(node, 'directive');
}

export function rewriteModuleStart(program: Program, edits: Edits, hasViteHot: boolean): void {
  // The host's hot API reports that a module was removed. Vite does not report that a module runs
  // again through its importer, so `startModule` drops the old declarations too.
  const watch = hasViteHot
    ? `${edits.helper('dropOnVite')}(import.meta.hot)`
    : `${edits.helper('dropOnWebpack')}()`;
  const first = program.body.find((node) => !isPreamble(node));
  const decorated = first && 'declaration' in first ? first.declaration : first;
  const decorator = decorated && 'decorators' in decorated ? decorated.decorators?.[0] : undefined;
  const start = first
    ? Math.min(first.start, decorator?.start ?? first.start)
    : edits.source.length;
  const code = `;${edits.helper('module')}('startModule'); ${watch}; `;
  edits.insertions.unshift([start, first ? code : `\n${code}`]);
}
