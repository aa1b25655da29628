/**
 * Parses synchronously. Returns `undefined` if the schema returns a promise: it is async or, with
 * zod, it threw.
 */
export function parseNow<Result>(
  schema: { '~standard': { validate(value: unknown): Result | Promise<Result> } },
  value: unknown,
): Result | undefined {
  const result = schema['~standard'].validate(value) as Promise<Result> | undefined;
  if (typeof result?.then !== 'function') return result as Result;
  result.then(undefined, () => {});
  return undefined;
}
