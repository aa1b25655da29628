import { ATTR, run, type Scope, start } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
import { z } from 'zod';
import { typeOf } from './attributes.js';

export async function serve(signal: AbortSignal): Promise<Scope<Date>> {
  await using scope = await start(() => new Date(), { signal });
  typeOf(scope.value).is<Date>(true);
  // @ts-expect-error: a controller is no signal
  await start(() => 1, { signal: new AbortController() });
  return scope;
}

ATTR(
  { name: 'Pool', data: z.tuple([z.boolean()]), concurrent: ([isShared]) => isShared },
  ({ signal }) => typeOf(signal).is<AbortSignal>(true),
);

export class Client {
  @OnInit({ concurrent: true, abortable: true }) open(_signal: AbortSignal) {}
}

typeOf(run((signal) => signal, { abortable: true })).is<Promise<AbortSignal>>(true);
// @ts-expect-error: without `abortable`, main gets no signal
run((signal: AbortSignal) => signal);
