import { autotie, autotieref, wrap } from 'attribute-handlers';
import { Env, Memoize, OnInit, ReadOnly, Validate, Watch } from 'attribute-handlers/handlers';
import { z } from 'zod';
import { typeOf } from './attributes.js';

const Limit = wrap({ name: 'Limit', types: ['ARRAY'], data: z.tuple([z.number()]) }, (event) => {
  typeOf(event.data).is<[number]>(true);
  typeOf(event.referent).is<unknown[]>(true);
  return { call: (_target, _key, _args, proceed) => proceed() };
});
typeOf(Limit(1)(['a'])).is<string[]>(true);
// @ts-expect-error a field itself has no value to wrap
wrap({ name: 'Bad', types: ['FIELD'] }, () => ({}));

class Sized {
  constructor(
    readonly first: unknown,
    readonly size: number,
  ) {}
}
autotie({ Sized }).Sized('a', 1);
autotieref({ Sized }).Sized(1);
// @ts-expect-error the class takes a number
autotieref({ Sized }).Sized('a');

export class Service {
  @Env('PORT', z.coerce.number()) static port: number;
  @OnInit({ timeout: 100 }) static start(): void {}
  @Memoize() @Validate(z.tuple([z.string()])) find(_id: string): void {}
  @Watch(({ path }) => path.length) @ReadOnly() accessor list = [1];
  // @ts-expect-error no such option
  @Memoize({ size: 1 }) other(): void {}
  // @ts-expect-error a field is no function
  @Memoize() count = 1;
}

export function pick<Classes extends Record<string, new () => object>>(
  classes: Classes,
  name: keyof Classes,
): unknown {
  return [autotie(classes)[name], autotieref(classes)[name]];
}
autotie({ 'UNIVERSAL::Sized': Sized }).Sized('a', 1);
