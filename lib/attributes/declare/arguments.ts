import { handlerFailed } from '../../core/error-reports.js';
import { asyncSchema, badArguments, type Where } from '../../core/messages.js';
import { BOOLEAN, checkValue, NUMBER, type Rule } from '../../core/options.js';
import type { AttributeUse, HandlerRecord, Subject } from '../../core/registry/records.js';
import { isClass } from '../../core/registry/values.js';
import type { Schema } from '../../core/types/schema.js';
import { plainIssues } from '../../core/utils/issues.js';
import { parseNow } from '../../core/utils/parse-now.js';

function rawText(where: Where, args: unknown[]): string {
  const [text = ''] = args;
  if (typeof text === 'string' && args.length < 2) return text;
  throw badArguments(where, [{ message: 'It is raw, and takes one string or none' }]);
}

const USE_TUPLE =
  "The attribute's data schema gets the whole list: put it in a tuple, z.tuple([...])";

/** Whether the schema was written for a single argument, instead of the argument list. */
function isSchemaForOneValue(schema: Schema, args: unknown[]): boolean {
  const result = args.length < 2 && !Array.isArray(args[0]) && parseNow(schema, args[0]);
  return !!result && !result.issues;
}

function validate(where: Where, args: unknown[], schema: Schema): unknown {
  const result = parseNow(schema, args);
  if (!result) throw asyncSchema(where);
  if (!result.issues) return result.value;
  const issues = [...result.issues];
  // A legacy class decorator without parentheses gets the class as its first argument.
  if (isClass(args[0])) issues.push({ message: 'As a decorator, it needs parentheses' });
  if (isSchemaForOneValue(schema, args)) issues.push({ message: USE_TUPLE });
  const error = badArguments(where, issues);
  throw Object.assign(error, { issues: plainIssues(result.issues) });
}

/** The value of an option for this use. An option that is a function is called with the data. */
function evaluateOption(use: AttributeUse, name: string, option: unknown, rule: Rule): unknown {
  let value: unknown;
  try {
    value = typeof option === 'function' ? option(use.data) : option;
  } catch (cause) {
    throw handlerFailed({ use }, 'declare', cause);
  }
  if (value !== undefined && value !== null) checkValue(use, name, value, rule);
  return value;
}

/**
 * Parses the use's arguments into `data` for this handler. Returns a copy of the use if it has
 * already been parsed for another handler.
 */
export function parseFor(
  handler: HandlerRecord,
  use: AttributeUse,
  subject?: Subject,
): AttributeUse {
  if (use.parsedFor === handler) return use;
  const { raw, schema, order, concurrent } = handler;
  const args = typeof use.args === 'function' ? use.args(raw) : use.args;
  const parsed = use.parsedFor ? { ...use } : use;
  if (raw) parsed.data = rawText({ use, subject }, args);
  else parsed.data = schema ? validate({ use, subject }, args, schema) : args;
  parsed.rank = order ? ((evaluateOption(parsed, 'order', order, NUMBER) ?? 0) as number) : 0;
  if (concurrent || parsed.isConcurrent) {
    parsed.isConcurrent = !!evaluateOption(parsed, 'concurrent', concurrent, BOOLEAN);
  }
  parsed.parsedFor = handler;
  return parsed;
}
