import { CHARACTERS_PER_RANGE_VALUE } from './limits.js';

export type Bound = string | number;

/** Takes `count` values from the list's budget, and throws if too few are left. */
type Spend = (count: number) => void;

const COUNTABLE = /^[a-zA-Z]*\d*$/;
const WRAPS_TO: Record<string, string> = { z: 'a', Z: 'A', 9: '0' };

export function looksLikeNumber(text: string): boolean {
  return /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i.test(text);
}

/** Perl's string increment: `az` gives `ba`, `a9` gives `b0`, and `zz` gives `aaa`. */
function successor(text: string): string {
  let wrapped = '';
  for (let position = text.length - 1; position >= 0; position--) {
    const character = text.charAt(position);
    const restart = WRAPS_TO[character];
    if (!restart) {
      return text.slice(0, position) + String.fromCharCode(character.charCodeAt(0) + 1) + wrapped;
    }
    wrapped = restart + wrapped;
  }
  return (wrapped.startsWith('0') ? '1' : wrapped.charAt(0)) + wrapped;
}

function stringRange(first: string, last: string, spend: Spend): string[] {
  const values: string[] = [];
  const canCount = first !== '' && COUNTABLE.test(first);
  // A range that never reaches `last` ends when its strings grow longer than `last`.
  for (let value = first; value.length <= last.length; value = successor(value)) {
    spend(Math.ceil(value.length / CHARACTERS_PER_RANGE_VALUE));
    values.push(value);
    if (value === last || !canCount) break;
  }
  return values;
}

function toInteger(bound: Bound): number {
  return Math.trunc(typeof bound === 'number' ? bound : Number.parseFloat(bound) || 0);
}

/** The values of Perl's `first..last`. `undefined` if a numeric bound is not a safe integer. */
export function range(first: Bound, last: Bound, spend: Spend): Bound[] | undefined {
  if (typeof first === 'string' && typeof last === 'string') {
    const isPadded = first.length > 1 && first.startsWith('0');
    if (isPadded || !looksLikeNumber(first) || !looksLikeNumber(last)) {
      return stringRange(first, last, spend);
    }
  }
  const [from, to] = [toInteger(first), toInteger(last)];
  const length = to < from ? 0 : to - from + 1;
  // The length is NaN when both bounds are infinite.
  spend(length || 0);
  if (!Number.isSafeInteger(from) || !Number.isSafeInteger(to)) return undefined;
  return Array.from({ length }, (_, offset) => from + offset);
}
