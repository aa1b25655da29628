import { ATTR } from 'attribute-handlers';
import { z } from 'zod';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typeOf(value).is<Expected>(true)` compiles only if the two types are the same. */
export function typeOf<Actual>(_value: Actual) {
  return { is<Expected>(_same: Same<Actual, Expected>) {} };
}

export const Route = ATTR(
  { name: 'Route', types: ['CODE'], data: z.tuple([z.string()]) },
  () => {},
);
export const Any = ATTR({ name: 'Any', phases: [] });
export const Table = ATTR({ name: 'Table', types: ['CLASS'], phases: [] });
export const Column = ATTR({ name: 'Column', types: ['FIELD'], phases: [] });
export const List = ATTR({ name: 'List', types: ['ARRAY'], phases: [] });
export const Hash = ATTR({ name: 'Hash', types: ['HASH'], phases: [] });
export const Slot = ATTR({ name: 'Slot', types: ['SCALAR'], phases: [] });
export const Param = ATTR({
  name: 'Param',
  types: ['PARAM'],
  phases: [],
  data: z.tuple([z.string()]),
});
