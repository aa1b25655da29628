// For the Node hook: a file that Node can run itself must not be compiled, because a compiler could
// change its meaning.

import * as modules from 'node:module';
import { compileFunction } from 'node:vm';
import { hasDecorators } from '../compile.js';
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

/**
 * Whether a type is imported without `type`. A compiler drops such an import, but Node would look
 * for the name among the module's exports.
 */
function importsTypeAsValue(code: string, stripped: string, file: string): boolean {
  const imported: string[] = [];
  const used = new Set<string>();
  walk(parse(stripped, file), (node, [, statement]) => {
    if (node.type === 'ImportDeclaration') {
      imported.push(...node.specifiers.map(({ local }) => local.name));
    } else if (node.type === 'Identifier' && statement?.type !== 'ImportDeclaration') {
      used.add(node.name);
    }
    return undefined;
  });
  const wasInType = (name: string): boolean =>
    code.split(name).length > stripped.split(name).length;
  return imported.some((name) => !used.has(name) && wasInType(name));
}

/** The JavaScript that Node would run for this code, or `undefined` if that takes a compiler. */
export function withoutCompiler(code: string, file: string): string | undefined {
  if (file.endsWith('x') || hasDecorators(code, file)) return undefined;
  if (hasSyntaxThatNodeLacks(code, file)) return undefined;
  if (file.endsWith('js')) return code;
  const isStrippedByNode = Reflect.get(process.features, 'typescript') && !hasTypeScriptCompiler();
  const stripped = isStrippedByNode ? withoutTypes(code) : undefined;
  return stripped && !importsTypeAsValue(code, stripped, file) ? stripped : undefined;
}
