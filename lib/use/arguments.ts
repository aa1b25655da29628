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

/** The use's arguments as this handler's `data`. */
export function dataFor(use: AttributeUse, handler: HandlerRecord, subject?: Subject): unknown {
  if (use.parsedFor !== handler) {
    const { raw, schema } = handler;
    const args = typeof use.args === 'function' ? use.args(raw) : use.args;
    if (raw) use.data = rawText({ use, subject }, args);
    else use.data = schema ? validate({ use, subject }, args, schema) : args;
    use.parsedFor = handler;
  }
  return use.data;
}
