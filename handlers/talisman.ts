import {
  type AnyAttribute,
  type AnyClass,
  ATTR,
  type Attribute,
  attributesOf,
  isPackage,
  type Package,
  packageOf,
  type Schema,
} from 'attribute-handlers';
import { z } from 'zod';
import { badTalismans, unknownTalisman } from './messages.js';
import { schemaArgument } from './schemas/arguments.js';
import { pairsIn } from './schemas/pairs.js';

type TypesOf<S extends Schema> = NonNullable<S['~standard']['types']>;
type ArgsFor<Input> = [Input] extends [readonly unknown[]] ? Input : [Input];
type Talisman<S extends Schema> = Attribute<
  'CODE',
  ArgsFor<TypesOf<S>['input']>,
  TypesOf<S>['output']
>;
type Listing = Pick<Attribute, 'declarations'> & AnyAttribute;

const definitions = z
  .array(z.union([z.string().min(1), z.record(z.string().min(1), schemaArgument)]))
  .min(1);

/** By qualified name, for `getSubs`. */
const talismans = new Map<string, Listing>();

function qualify(pkg: Package | undefined, name: PropertyKey): string {
  return pkg ? `${pkg.name}::${String(name)}` : String(name);
}

/** An object schema takes one object, or the keys and values in turn that `Info(a => 1)` gives. */
function forArgumentList(schema: Schema): Schema {
  if (!(schema instanceof z.ZodObject)) return schema;
  const toObject = (args: unknown[]): unknown => {
    const pairs = pairsIn(args);
    if (pairs) return Object.fromEntries(pairs);
    return args.length === 1 ? args[0] : args;
  };
  return z.preprocess(toObject, schema) as Schema;
}

/**
 * Defines tags for functions in a package: attributes that have no handler, and are only looked up.
 *
 * @example
 * const { Awesome } = talisman(definePackage('Local::Example'), 'Awesome');
 * console.log(getAttributes(Awesome()(() => {}))); // [ 'Local::Example::Awesome' ]
 */
export function talisman<const Names extends string[]>(
  owner: Package | AnyClass,
  ...names: Names
): { [Name in Names[number]]: Attribute<'CODE', unknown[], unknown[]> };
export function talisman<Schemas extends Record<string, Schema>>(
  owner: Package | AnyClass,
  schemas: Schemas,
): { [Name in keyof Schemas]: Talisman<Schemas[Name]> };
export function talisman(
  owner: Package | AnyClass,
  ...given: (string | Record<string, Schema>)[]
): unknown {
  const isOwner = typeof owner === 'function' || isPackage(owner);
  if (!isOwner || !definitions.safeParse(given).success) throw badTalismans(talisman);
  const pkg = packageOf(owner);
  const entries = given.flatMap((each): [string, Schema?][] =>
    typeof each === 'string' ? [[each]] : Object.entries(each),
  );
  const attributes = entries.map(([name, schema]) => {
    const attribute = ATTR({
      name,
      package: pkg,
      types: ['CODE'],
      phases: [],
      data: schema && forArgumentList(schema),
    });
    talismans.set(qualify(pkg, name), attribute);
    return [name, attribute];
  });
  return Object.fromEntries(attributes);
}

/**
 * The qualified names of a function's attributes, sorted.
 *
 * @example
 * const { Fast, Cheap } = talisman(MAIN, 'Fast', 'Cheap');
 * console.log(getAttributes(attach(() => {}, [Fast(), Cheap()]))); // [ 'main::Cheap', 'main::Fast' ]
 */
export function getAttributes(code: object): string[] {
  const names = attributesOf(code).map(({ attribute, name }) => qualify(attribute?.package, name));
  return [...new Set(names)].sort();
}

/**
 * The data of one of a function's attributes, given as itself, by qualified name or by plain name.
 *
 * @example
 * const { Info } = talisman(MAIN, { Info: z.object({ since: z.number() }) });
 * const work = attach(() => {}, attrs('Info(since => 2)'));
 * console.log(getAttributeParameters(work, Info)); // { since: 2 }
 */
export function getAttributeParameters<Data>(
  code: object,
  attribute: { get(target: object): Data },
): Data;
export function getAttributeParameters(code: object, name: string): unknown;
export function getAttributeParameters(code: object, wanted: unknown): unknown {
  return attributesOf(code).find(({ attribute, name }) =>
    [attribute, name, qualify(attribute?.package, name)].includes(wanted as string),
  )?.data;
}

/**
 * The qualified names of the named functions that carry an attribute, sorted.
 *
 * @example
 * const { Slow } = talisman(MAIN, 'Slow');
 * Slow()(function report() {});
 * console.log(getSubs('main::Slow')); // [ 'main::report' ]
 */
export function getSubs(wanted: Listing | string): string[] {
  const named = [...talismans].filter(
    ([qualified, { name }]) => wanted === qualified || wanted === name,
  );
  const attributes =
    typeof wanted === 'function' ? [wanted] : named.map(([, attribute]) => attribute);
  if (!attributes.length) throw unknownTalisman(getSubs, wanted);
  const names = attributes
    .flatMap((attribute) => attribute.declarations())
    .filter(({ type, symbol }) => type === 'CODE' && symbol !== 'ANON')
    .map((declaration) => qualify(declaration.package, declaration.symbol));
  return [...new Set(names)].sort();
}
