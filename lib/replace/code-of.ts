import { sourceOf, unwrap } from '../registry/values.js';
import type { AnyFunction } from '../types/model.js';

const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//;
const STRING = /'(?:\\[\s\S]|[^\\'])*'|"(?:\\[\s\S]|[^\\"])*"/;
/** A slash starts one only where no value has come before it. */
const REGEX = /(?:[(,=:[!&|?;>]|\breturn)\s*\/(?![/*])(?:\\.|\[(?:\\.|[^\\\]])*\]|[^\\/[\n])+\//;
/** From a backtick, or the brace that closes a `${`, to the next piece of code. */
const TEMPLATE_TEXT = /.(?:\\[\s\S]|\$(?!\{)|[^\\`$])*(?:`|\$\{)/y;

/** A function's source without its comments and the text of its literals, so that neither is taken for code. */
export function codeOf(fn: AnyFunction): string {
  const source = sourceOf(unwrap(fn));
  const token = new RegExp(`${COMMENT.source}|${STRING.source}|${REGEX.source}|[{}\`]`, 'g');
  /** For each open brace, whether it is a template's. */
  const braces: boolean[] = [];
  let code = '';
  let position = 0;
  for (let match = token.exec(source); match; match = token.exec(source)) {
    const [text] = match;
    code += `${source.slice(position, match.index)}${/^[{}]/.test(text) ? text : ' '}`;
    if (text === '{') braces.push(false);
    else if (text === '`' || (text === '}' && braces.pop())) {
      TEMPLATE_TEXT.lastIndex = match.index;
      const [template = text] = TEMPLATE_TEXT.exec(source) ?? [];
      if (template.endsWith('{')) braces.push(true);
      token.lastIndex = match.index + template.length;
    }
    position = token.lastIndex;
  }
  return code + source.slice(position);
}
