import type { Schema } from 'attribute-handlers';
import { isPromise } from '../../lib/core/utils/guards.js';

export type Parsed = Awaited<ReturnType<Schema['~standard']['validate']>>;

/** A schema's verdict, or `undefined` if it is async. zod also answers with a promise when it throws. */
export function parseNow(schema: Schema, value: unknown): Parsed | undefined {
  const result = schema['~standard'].validate(value);
  if (!isPromise(result)) return result;
  result.catch(() => {});
  return undefined;
}
