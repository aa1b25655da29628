import type { AttributeError } from '../../core/errors.js';
import type { Origin } from '../../core/location.js';
import { errorAt, type Where } from '../../core/messages.js';
import { MAX_NESTING, MAX_RANGE_VALUES } from './limits.js';

export function listSyntax(
  use: Origin,
  text: string,
  position: number,
  expected: string,
): AttributeError {
  const lines = text.slice(0, position).split('\n');
  const column = `column ${(lines.at(-1) ?? '').length + 1}`;
  const place = text.includes('\n') ? `line ${lines.length}, ${column}` : column;
  const found =
    position < text.length ? JSON.stringify(text.slice(position, position + 12)) : 'the end';
  return errorAt(
    'LIST_SYNTAX',
    { use },
    `at ${place} of the list, expected ${expected}, but found ${found}.`,
  );
}

function listLimit(use: Origin, excess: string): AttributeError {
  return errorAt('LIST_LIMIT', { use }, `the list ${excess}. Pass such data as arguments in code.`);
}

export function tooLong(use: Origin): AttributeError {
  return listLimit(use, 'is longer than 1 MiB');
}

export function tooDeep(use: Origin): AttributeError {
  return listLimit(use, `nests deeper than ${MAX_NESTING} levels`);
}

export function tooManyValues(use: Origin): AttributeError {
  return listLimit(use, `has ranges that give more than ${MAX_RANGE_VALUES} values`);
}

export function unknownAttributes(
  where: Where,
  names: string[],
  place: string,
  pkg: string,
): AttributeError {
  const problem = `no attribute for ${place} in ${pkg}, its parents or UNIVERSAL: ${names.join(', ')}.`;
  const fix = 'Correct the name, or install it with the package option or pkg.use().';
  return errorAt('UNKNOWN_ATTRIBUTE', where, `${problem} ${fix}`);
}

export function badHookResult(where: Where, hook: string): AttributeError {
  return errorAt(
    'BAD_OPTION',
    where,
    `the package's ${hook} hook must return a list of { name, text }.`,
  );
}
