// Schemas for the arguments that several attributes take.
import type { Schema } from 'attribute-handlers';
import { z } from 'zod';

export const schemaArgument: z.ZodType<Schema, Schema> = z.custom<Schema>(
  (value) => typeof Object(value)['~standard']?.validate === 'function',
  'Expected a zod schema, or another Standard Schema',
);

export function functionArgument<Code>(): z.ZodType<Code, Code> {
  return z.custom<Code>((value) => typeof value === 'function', 'Expected a function');
}
