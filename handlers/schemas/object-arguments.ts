// Lets a schema for an object take a list of arguments: one object, keys and values in turn, or its fields in order.

import type { Schema } from 'attribute-handlers';
import { isData, isPromise } from '../../lib/core/utils/guards.js';
import type { Parsed } from './parse.js';
import { pairsIn } from './rules.js';

interface Fields {
  names: string[];
  /** Whether the names stand as they were written. */
  isOrdered: boolean;
}

/** Where each library keeps what is needed here. None of it is part of the Standard Schema interface. */
interface SchemaInternals {
  /** zod. */
  shape?: object;
  /** valibot. */
  entries?: object;
  /** arktype, which sorts them. */
  structure?: { props: { key: PropertyKey }[] };
  /** zod's wrappers and pipes, in versions 4 and 3. */
  _zod?: { def: { in?: SchemaInternals; innerType?: SchemaInternals } };
  _def?: { schema?: SchemaInternals; in?: SchemaInternals; innerType?: SchemaInternals };
  /** valibot's and arktype's. */
  wrapped?: SchemaInternals;
  in?: SchemaInternals;
  type?: unknown;
}

function fieldsOf(schema: SchemaInternals): Fields | undefined {
  const shape = schema.shape ?? (/object$/.test(String(schema.type)) ? schema.entries : undefined);
  if (shape) return { names: Object.keys(shape), isOrdered: true };
  const isArrayLike =
    schema.structure && 'sequence' in schema.structure && schema.structure.sequence;
  if (schema.structure && !isArrayLike) {
    return { names: schema.structure.props.map(({ key }) => String(key)), isOrdered: false };
  }
  const zod = { schema: undefined, ...schema._def, ...schema._zod?.def };
  const inner = zod.in ?? zod.innerType ?? zod.schema ?? schema.wrapped ?? schema.in;
  return inner && inner !== schema ? fieldsOf(inner) : undefined;
}

function refusal(message: string): Parsed {
  return { issues: [{ message }] };
}

/** A schema that strips unknown keys would lose their values without a word. */
function parseStrictly(
  schema: Schema,
  given: unknown,
  { names }: Fields,
): Parsed | Promise<Parsed> {
  const result = schema['~standard'].validate(given);
  if (isPromise(result) || (result as Parsed).issues) return result;
  const { value } = result as { value: unknown };
  const dropped = Object.keys(Object(given)).filter(
    (key) => !names.includes(key) && !(key in Object(value)),
  );
  return dropped.length
    ? refusal(`It has no field ${dropped.join(' or ')}. Use ${names.join(', ')}`)
    : result;
}

function parseInOrder(schema: Schema, args: unknown[], fields: Fields): Parsed | Promise<Parsed> {
  const { names, isOrdered } = fields;
  const list = names.join(', ');
  if (!isOrdered) {
    return refusal(`Its schema does not show the order of its fields, so name each: ${list}`);
  }
  if (args.length > names.length) return refusal(`It takes at most ${names.length}: ${list}`);
  const named = Object.fromEntries(args.map((arg, position) => [names[position], arg]));
  return parseStrictly(schema, named, fields);
}

function isAccepted(result: Parsed | Promise<Parsed>): boolean {
  return isPromise(result) || !(result as Parsed).issues;
}

function parseArguments(schema: Schema, args: unknown[], fields: Fields): Parsed | Promise<Parsed> {
  const [first] = args;
  const pairs = pairsIn(args);
  const isOneObject = args.length === 1 && isData(first) && !Array.isArray(first);
  const named = pairs ? Object.fromEntries(pairs) : isOneObject ? first : undefined;
  if (!named) return parseInOrder(schema, args, fields);
  const byName = parseStrictly(schema, named, fields);
  const keys = Object.keys(named);
  if (!keys.length || keys.some((key) => fields.names.includes(key))) return byName;
  // None of the keys is a field, so these may be values in order. arktype, whose fields are unordered,
  // accepts unknown keys by default, so its accepting a list of pairs does not show that they were meant so.
  if (isAccepted(byName) && (fields.isOrdered || isOneObject)) return byName;
  const inOrder = parseInOrder(schema, args, fields);
  return isAccepted(inOrder) || !isOneObject ? inOrder : byName;
}

/** Any other schema is for the list itself, and comes back as it is. */
export function forArgumentList(schema: Schema): Schema {
  const fields = fieldsOf(schema as SchemaInternals);
  if (!fields) return schema;
  return {
    '~standard': {
      validate: (args) =>
        Array.isArray(args) ? parseArguments(schema, args, fields) : refusal('Expected a list'),
    },
  };
}
