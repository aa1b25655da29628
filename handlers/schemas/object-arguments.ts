// Lets an object schema parse an argument list: one object, alternating keys and values, or the
// fields' values in order.

import type { Schema } from 'attribute-handlers';
import { isNonFunctionObject, isPromise } from '../../lib/core/utils/guards.js';
import type { Parsed } from './rules.js';
import { pairsIn } from './rules.js';

interface Fields {
  names: string[];
  /** Whether `names` is in the order in which the schema declares the fields. */
  isOrdered: boolean;
}

/**
 * Where each schema library keeps an object's fields, or a wrapped schema. None of this is part of
 * the Standard Schema interface.
 */
interface SchemaInternals {
  /** zod. */
  shape?: object;
  /** valibot. */
  entries?: object;
  /** arktype, which sorts the fields. */
  structure?: { props: { key: PropertyKey }[] };
  /** zod's wrappers and pipes, in versions 4 and 3. */
  _zod?: { def: { in?: SchemaInternals; innerType?: SchemaInternals } };
  _def?: { schema?: SchemaInternals; in?: SchemaInternals; innerType?: SchemaInternals };
  /** The inner schema in valibot (`wrapped`) and in arktype (`in`). */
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

/** Parses, and also refuses the unknown keys that the schema would silently strip. */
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
  const isOneObject = args.length === 1 && isNonFunctionObject(first) && !Array.isArray(first);
  const named = pairs ? Object.fromEntries(pairs) : isOneObject ? first : undefined;
  if (!named) return parseInOrder(schema, args, fields);
  const byName = parseStrictly(schema, named, fields);
  const keys = Object.keys(named);
  if (!keys.length || keys.some((key) => fields.names.includes(key))) return byName;
  // No key is a field's name, so the arguments may be values in order. arktype, whose fields are
  // unordered, accepts unknown keys by default, so its acceptance does not prove that they are
  // pairs.
  if (isAccepted(byName) && (fields.isOrdered || isOneObject)) return byName;
  const inOrder = parseInOrder(schema, args, fields);
  return isAccepted(inOrder) || !isOneObject ? inOrder : byName;
}

/**
 * Adapts an object schema to an argument list. Any other schema already describes the list, and is
 * returned unchanged.
 */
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
