// Under `isolatedDeclarations`, each type has to be written out, with what the package exports.
import { ATTR, type Attribute, attach, type Declaration, type Use, wrap } from 'attribute-handlers';
import { Memoize } from 'attribute-handlers/handlers';
import { z } from 'zod';

export const Route: Attribute<'CODE', [path: string], [path: string]> = ATTR(
  { name: 'Route', types: ['CODE'], data: z.tuple([z.string()]) },
  () => {},
);
export const Logged: Attribute<'ARRAY'> = wrap({ name: 'Logged', types: ['ARRAY'] }, () => ({}));
export const home: Use<'CODE'> = Route('/');
export const narrowed: Use<'CODE'> = ATTR({ name: 'Any', phases: [] })();

export function all(): Declaration<'CODE', [string]>[] {
  return Route.declarations();
}

// biome-ignore lint/suspicious/noExplicitAny: the constraint that most helpers are written with
export function cached<F extends (...args: any[]) => unknown>(code: F): F {
  return attach(Memoize()(code), home);
}
