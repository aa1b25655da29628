import type { Schema } from 'attribute-handlers';
import { isPromise } from '../../lib/core/utils/guards.js';

export type Parsed = Awaited<ReturnType<Schema['~standard']['validate']>>;

/**
 * Parses synchronously. Returns `undefined` if the schema returns a promise: it is async or, with
 * zod, it threw.
 */
export function parseNow(schema: Schema, value: unknown): Parsed | undefined {
  const result = schema['~standard'].validate(value);
  if (!isPromise(result)) return result;
  result.catch(() => {});
  return undefined;
}
