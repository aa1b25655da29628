// Makes modules from the parts, the same on each run.
import fc from 'fast-check';
import { FOOT, HEAD, MEMBERS, ON_CLASSES, ON_METHODS, PLACES, STATEMENTS } from './parts.js';

function sourceOf({ place, onClass, onMethod, members, hasParent, statements, lineEnd }) {
  const hasName = place.includes('SELF');
  const usable = members.filter((member) => hasName || !member.includes('SELF'));
  const body = ['MEMBER seen() { return 0; }', ...usable].join('\n  ');
  const code = place
    .replace('CLASS', `${onClass} class`)
    .replace('BODY', `${hasParent ? 'extends Array ' : ''}{\n  ${body}\n}`)
    .replaceAll('MEMBER', onMethod)
    .replaceAll('SUPER', hasParent ? 'super();' : '')
    .replaceAll('SELF', 'Subject');
  return [HEAD, code, ...statements, FOOT].join('\n').replaceAll('\n', lineEnd);
}

export function modulesFor(dialect, count) {
  // Legacy decorators cannot go in a class expression.
  const places = PLACES.filter(
    (place) => dialect === 'standard' || !/(\(|= |: |new )CLASS/.test(place),
  );
  const choices = fc.record({
    place: fc.constantFrom(...places),
    onClass: fc.constantFrom(...ON_CLASSES),
    onMethod: fc.constantFrom(...ON_METHODS),
    members: fc.shuffledSubarray(MEMBERS, { maxLength: 4 }),
    hasParent: fc.boolean(),
    statements: fc.shuffledSubarray(STATEMENTS, { maxLength: 2 }),
    lineEnd: fc.constantFrom('\n', '\r\n'),
  });
  return fc.sample(choices, { seed: 19, numRuns: count, unbiased: true }).map(sourceOf);
}
