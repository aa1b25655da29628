import type { NewExpression, Node, Program } from 'oxc-parser';
import type { Edits } from './edits.js';

/** An instance that a module makes as it loads is that module's, and goes when it runs again. */
export function rewriteTopLevelNew(node: NewExpression, ancestors: Node[], edits: Edits): void {
  const isNested = ancestors.some(({ type }) => /Function|^ClassBody$|^NewExpression$/.test(type));
  if (isNested || /\bawait\b/.test(edits.textOf(node))) return;
  edits.insert(node.start, `${edits.helper('made')}(() => `);
  edits.insert(node.end, ')');
}

export function rewriteModuleStart(program: Program, edits: Edits, hasViteHot: boolean): void {
  const step = edits.helper('module');
  // Vite tells a module that it has been removed. It does not tell one that is run again through its importer.
  const prune = hasViteHot ? `import.meta.hot?.prune(() => ${step}('dropModule')); ` : '';
  // After the imports, which under SSR are what loads this library.
  const first = program.body.find(
    (node) => node.type !== 'ImportDeclaration' && !('directive' in node && node.directive),
  );
  const decorated = first && 'declaration' in first ? first.declaration : first;
  const decorator = decorated && 'decorators' in decorated ? decorated.decorators?.[0] : undefined;
  const start = first
    ? Math.min(first.start, decorator?.start ?? first.start)
    : edits.source.length;
  edits.insertions.unshift([start, `${first ? '' : '\n'};${step}('startModule'); ${prune}`]);
}
