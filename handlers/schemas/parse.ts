import type { Schema } from 'attribute-handlers';
import { isPromise } from '../calls/thenable.js';

export type Parsed = Awaited<ReturnType<Schema['~standard']['validate']>>;

/** A schema's verdict, or `undefined` if it is async. zod also answers with a promise when it throws. */
export function parseNow(schema: Schema, value: unknown): Parsed | undefined {
  const result = schema['~standard'].validate(value);
  if (!isPromise(result)) return result;
  result.catch(() => {});
  return undefined;
}

type Issue = NonNullable<Parsed['issues']>[number] & {
  /** The branches of a union, in zod 4 and in zod 3. Other libraries put them in the message. */
  errors?: Issue[][];
  unionErrors?: { issues: Issue[] }[];
};

export function describeIssues(issues: readonly Issue[]): string {
  const texts = issues.map(({ path = [], message, errors, unionErrors }) => {
    const keys = path.map((step) => String(typeof step === 'object' ? step.key : step));
    const branches = errors ?? unionErrors?.map((error) => error.issues) ?? [];
    const text = branches.length
      ? `either (${branches.map(describeIssues).join(') or (')})`
      : message;
    return keys.length ? `${keys.join('.')}: ${text}` : text;
  });
  return texts.join('; ');
}
