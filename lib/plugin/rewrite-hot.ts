import type { NewExpression, Node, Program } from 'oxc-parser';
import { type Edits, separatorBefore } from './edits.js';
import { HELPER_PREFIX } from './helpers.js';
import { specifierLoadedBy } from './origins.js';

/** An instance that a module makes as it loads is that module's, and goes when it runs again. */
export function rewriteTopLevelNew(node: NewExpression, ancestors: Node[], edits: Edits): void {
  const isNested = ancestors.some(({ type }) => /Function|^ClassBody$|^NewExpression$/.test(type));
  if (isNested || /\bawait\b/.test(edits.textOf(node))) return;
  const leave = `${HELPER_PREFIX}leave`;
  // TypeScript keeps what it has narrowed only inside a function that is called on the spot.
  const opening = `(() => { const ${leave} = ${edits.helper('enter')}(); try { return `;
  const separator = separatorBefore(node, ancestors.toReversed());
  edits.surround(node, separator + opening, `; } finally { ${leave}?.(); } })()`);
}

/** The imports and `require`s at the top, which are what loads this library. */
function isPreamble(node: Node): boolean {
  if (node.type === 'VariableDeclaration')
    return node.declarations.every(({ init }) => init && specifierLoadedBy(init));
  return /Import(Equals)?Declaration/.test(node.type) || !!Reflect.get(node, 'directive');
}

export function rewriteModuleStart(program: Program, edits: Edits, hasViteHot: boolean): void {
  // A host tells a module that it has been removed. Vite does not tell one that is run again through its importer.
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
