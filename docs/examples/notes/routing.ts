import { ATTR, compose, only, shape } from 'attribute-handlers';
import { type output, type ZodType, z } from 'zod';

export const Route = ATTR({
  name: 'Route',
  types: ['CODE'],
  phases: [],
  refuse: (place) => place.static && 'Put it on an instance method.',
  data: z.tuple([z.enum(['GET', 'POST']), z.string().startsWith('/'), z.custom<ZodType>()]),
});

/** A route compiles only on a method that takes what its schema gives. */
function routeFor(method: 'GET' | 'POST') {
  return compose(<Input extends ZodType>(path: string, input: Input) =>
    only(shape<(input: output<Input>) => unknown>(), Route(method, path, input)),
  );
}

/** Its schema is for the query. */
export const Get = routeFor('GET');
/** Its schema is for the body. */
export const Post = routeFor('POST');
