import type { Schema } from 'attribute-handlers';

export type Parsed = Awaited<ReturnType<Schema['~standard']['validate']>>;

/** A schema's verdict, or `undefined` if it is async. zod also answers with a promise when it throws. */
export function parseNow(schema: Schema, value: unknown): Parsed | undefined {
  const result = schema['~standard'].validate(value);
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  return undefined;
}
