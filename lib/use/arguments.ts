import { isThenable } from '../dispatch/call-handler.js';
import { asyncSchema, badArguments, type Where } from '../errors/messages.js';
import type { AttributeUse, HandlerRecord, Subject } from '../registry/records.js';
import { isClass } from '../registry/values.js';
import type { Schema } from '../types/schema.js';

function rawText(where: Where, args: unknown[]): string {
  const [text = ''] = args;
  if (typeof text === 'string' && args.length < 2) return text;
  throw badArguments(where, [{ message: 'It is raw, and takes one string or none' }]);
}

function validate(where: Where, args: unknown[], schema: Schema): unknown {
  const result = schema['~standard'].validate(args);
  if (isThenable(result)) {
    result.then(undefined, () => {});
    throw asyncSchema(where);
  }
  if (!result.issues) return result.value;
  // A legacy class decorator without parentheses looks just like this.
  const hint = isClass(args[0]) ? [{ message: 'As a decorator, it needs parentheses' }] : [];
  throw badArguments(where, [...result.issues, ...hint]);
}

/** The use with its arguments as this handler's `data`: a copy, if it has another handler's already. */
export function parseFor(
  handler: HandlerRecord,
  use: AttributeUse,
  subject?: Subject,
): AttributeUse {
  if (use.parsedFor === handler) return use;
  const { raw, schema } = handler;
  const args = typeof use.args === 'function' ? use.args(raw) : use.args;
  const parsed = use.parsedFor ? { ...use } : use;
  if (raw) parsed.data = rawText({ use, subject }, args);
  else parsed.data = schema ? validate({ use, subject }, args, schema) : args;
  parsed.parsedFor = handler;
  return parsed;
}
