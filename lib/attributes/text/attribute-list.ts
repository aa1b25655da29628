import { callOf, type Origin } from '../../core/location.js';
import { badTarget } from '../../core/messages.js';
import type { AttributeItem } from '../../core/types/package.js';
import { MAX_NESTING, MAX_TEXT_LENGTH } from './limits.js';
import { listSyntax, tooDeep, tooLong } from './messages.js';
import { Scanner } from './scanner.js';

const NAME = /[\p{XID_Start}_]\p{XID_Continue}*/uy;

function readItem(call: Origin, scanner: Scanner): AttributeItem {
  const { text: list } = scanner;
  const name = scanner.take(NAME);
  if (!name) throw listSyntax(call, list, scanner.position, 'an attribute name');
  if (!scanner.skip('(')) return { name };
  const text = scanner.takeDelimited('(', ')', (depth) => {
    if (depth > MAX_NESTING) throw tooDeep(call);
  });
  if (text === undefined) {
    throw listSyntax(call, list, scanner.position - 1, 'a ")" to close this "("');
  }
  return { name, text };
}

/** Skips one ":", with the space after it. A "::" is not a separator. */
function skipColon(scanner: Scanner): boolean {
  const isThere = !scanner.sees('::') && scanner.skip(':');
  if (isThere) scanner.skipSpace();
  return isThere;
}

export function readList(call: Origin, text: string, mayStartWithColon = false): AttributeItem[] {
  if (typeof text !== 'string') throw badTarget({ use: call }, 'the attribute list as a string');
  if (text.length > MAX_TEXT_LENGTH) throw tooLong(call);
  const scanner = new Scanner(text);
  const items: AttributeItem[] = [];
  scanner.skipSpace();
  if (mayStartWithColon) skipColon(scanner);
  while (!scanner.isAtEnd) {
    items.push(readItem(call, scanner));
    const isSpaced = scanner.skipSpace();
    const hasColon = skipColon(scanner);
    if (!isSpaced && !hasColon && !scanner.isAtEnd) {
      throw listSyntax(call, text, scanner.position, 'white space or one ":" after the attribute');
    }
  }
  return items;
}

/**
 * Splits a list in Perl's syntax into names, each with the text between its parentheses.
 *
 * @example
 * const [loud, quiet] = parseAttributeList('Loud(1, 2) : Quiet');
 * console.log(loud, quiet); // { name: 'Loud', text: '1, 2' } { name: 'Quiet' }
 */
export function parseAttributeList(text: string): AttributeItem[] {
  return readList(callOf('parseAttributeList', parseAttributeList), text);
}
