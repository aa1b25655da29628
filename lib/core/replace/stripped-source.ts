import { sourceOf } from '../reflection.js';
import { unwrap } from '../registry/values.js';
import type { AnyFunction } from '../types/model.js';

const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//;
const STRING = /'(?:\\[\s\S]|[^\\'])*'|"(?:\\[\s\S]|[^\\"])*"/;
const REGEX = /\/(?:\\.|\[(?:\\.|[^\\\]])*\]|[^\\/[\n])+\//y;
/** From a backtick, or the brace that closes a `${`, to the next piece of code. */
const TEMPLATE_TEXT = /.(?:\\[\s\S]|\$(?!\{)|[^\\`$])*(?:`|\$\{)/y;

/** A slash after a value is a division. Anywhere else it starts a regular expression. */
function endsInValue(code: string): boolean {
  const end = code.trimEnd().slice(-7);
  return /([\w$)\]"]|\+\+|--)$/.test(end) && !/\b(return|typeof|case)$/.test(end);
}

/** A function's source without its comments and the text of its literals, so that neither is taken for code. */
export function strippedSourceOf(fn: AnyFunction): string {
  const source = sourceOf(unwrap(fn));
  const token = new RegExp(`${COMMENT.source}|${STRING.source}|[/{}\`]`, 'g');
  /** For each open brace, whether it is the `${` of a template literal. */
  const braces: boolean[] = [];
  let code = '';
  let position = 0;
  for (let match = token.exec(source); match; match = token.exec(source)) {
    code += source.slice(position, match.index);
    let [text] = match;
    const isTemplate = text === '`' || (text === '}' && braces.pop());
    if (isTemplate || (text === '/' && !endsInValue(code))) {
      const literal = isTemplate ? TEMPLATE_TEXT : REGEX;
      literal.lastIndex = match.index;
      [text = text] = literal.exec(source) ?? [];
    }
    if (text.endsWith('{') && (isTemplate || text === '{')) braces.push(!!isTemplate);
    if (text.length === 1) code += text;
    else code += /^\/[/*]/.test(text) ? ' ' : '""';
    position = match.index + text.length;
    token.lastIndex = position;
  }
  return code + source.slice(position);
}
