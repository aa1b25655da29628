import { ATTR, compose } from 'attribute-handlers';
import { z } from 'zod';

export const Route = ATTR({
  name: 'Route',
  types: ['CODE'],
  phases: [],
  data: z.tuple([z.enum(['GET', 'POST']), z.string().startsWith('/')]),
});

/** Says how to get a parameter's value out of a request. */
export const From = ATTR({
  name: 'From',
  types: ['PARAM'],
  phases: [],
  data: z.tuple([z.custom<(url: URL, body: string) => unknown>()]),
});

export const Get = compose((path: string) => Route('GET', path));
export const Post = compose((path: string) => Route('POST', path));
export const Query = compose((name: string) => From((url) => url.searchParams.get(name)));
export const Body = compose(() => From((_url, body) => body));
