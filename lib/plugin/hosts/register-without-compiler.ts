// For the Node hook: a file that Node can run itself must not be compiled, because a compiler could
// change its meaning.

import * as modules from 'node:module';
import { compileFunction } from 'node:vm';
import type { Node, Program } from 'oxc-parser';
import { hasDecorators } from '../compile.js';
import { isShadowed, isVariable, scopesThatShadow } from '../scopes.js';
import { parse } from '../transform.js';
import { walk } from '../walk.js';
import { hasTypeScriptCompiler } from './register-environment.js';

const { stripTypeScriptTypes } = modules as { stripTypeScriptTypes?(code: string): string };

function nodeHasUsing(): boolean {
  try {
    compileFunction('{ using resource = null; }');
    return true;
  } catch {
    return false;
  }
}

/** Whether the code has an `accessor` field, which no Node can parse, or `using` before Node 24. */
function hasSyntaxThatNodeLacks(code: string, file: string): boolean {
  if (!/\b(accessor|using)\b/.test(code)) return false;
  let hasAccessor = false;
  let hasUsing = false;
  walk(parse(code, file), (node) => {
    hasAccessor ||= node.type === 'AccessorProperty';
    hasUsing ||= node.type === 'VariableDeclaration' && node.kind.endsWith('using');
    return undefined;
  });
  return hasAccessor || (hasUsing && !nodeHasUsing());
}

/** Node replaces the types with spaces, so the source map stays valid. */
function withoutTypes(code: string): string | undefined {
  const { emitWarning } = process;
  // Node warns that this function is experimental, which it does not when it strips a file itself.
  process.emitWarning = () => {};
  try {
    return stripTypeScriptTypes?.(code);
  } catch {
    // The code has syntax that needs a compiler, such as an enum.
    return undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

function importedNames({ body }: Program): string[] {
  return body.flatMap((statement) =>
    statement.type === 'ImportDeclaration'
      ? statement.specifiers.map(({ local }) => local.name)
      : [],
  );
}

/** The local names in `export { name }` and `export default name`. */
function exportedNames({ body }: Program): string[] {
  const exported = body.flatMap((statement): Node[] => {
    if (statement.type === 'ExportDefaultDeclaration') return [statement.declaration];
    if (statement.type !== 'ExportNamedDeclaration' || statement.source) return [];
    return statement.specifiers.map(({ local }) => local);
  });
  return exported.flatMap((node) => (node.type === 'Identifier' ? [node.name] : []));
}

/** The imports among `names` that no code reads. A property or a local of that name does not count. */
function unusedAmong(names: string[], program: Program): Set<string> {
  const unused = new Set(names);
  walk(program, (node, ancestors) => {
    if (node.type !== 'Identifier' || !unused.has(node.name)) return;
    if (ancestors[1]?.type === 'ImportDeclaration' || !isVariable(node, ancestors)) return;
    if (!isShadowed(node.name, ancestors)) unused.delete(node.name);
  });
  return unused;
}

/**
 * Whether a type is imported or exported without `type`. A compiler drops such a name, but Node
 * would look for its value.
 */
function treatsTypeAsValue(code: string, stripped: string, file: string): boolean {
  const program = parse(stripped, file);
  const wasInType = (name: string): boolean =>
    code.split(name).length > stripped.split(name).length;
  const imported = importedNames(program);
  if (unusedAmong(imported.filter(wasInType), program).size) return true;
  // The top level has no enclosing scope, so it is listed as `undefined`.
  const hasValue = (name: string): boolean =>
    imported.includes(name) || scopesThatShadow(name, program).has(undefined);
  return exportedNames(program).some((name) => wasInType(name) && !hasValue(name));
}

/** The JavaScript that Node would run for this code, or `undefined` if that takes a compiler. */
export function withoutCompiler(code: string, file: string): string | undefined {
  if (file.endsWith('x') || hasDecorators(code, file)) return undefined;
  if (hasSyntaxThatNodeLacks(code, file)) return undefined;
  if (file.endsWith('js')) return code;
  const isStrippedByNode = Reflect.get(process.features, 'typescript') && !hasTypeScriptCompiler();
  const stripped = isStrippedByNode ? withoutTypes(code) : undefined;
  return stripped && !treatsTypeAsValue(code, stripped, file) ? stripped : undefined;
}
