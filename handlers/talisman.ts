import {
  type AnyAttribute,
  type AnyClass,
  type AnyFunction,
  ATTR,
  type Attribute,
  attributesOf,
  isPackage,
  type Package,
  packageOf,
  type Schema,
} from 'attribute-handlers';
import { isNonFunctionObject } from '../lib/core/utils/guards.js';
import { badTalismans, unknownFunction, unknownTalisman } from './messages.js';
import { forArgumentList } from './schemas/object-arguments.js';
import { isSchema } from './schemas/rules.js';

type TypesOf<S extends Schema> = NonNullable<S['~standard']['types']>;
type ArgsFor<Input> = [Input] extends [readonly unknown[]] ? Input : [Input] | Input[keyof Input][];
type Talisman<S extends Schema> = Attribute<
  'CODE',
  ArgsFor<TypesOf<S>['input']>,
  TypesOf<S>['output']
>;
type ListableAttribute = Pick<Attribute, 'declarations'> & AnyAttribute;

/** Whether this is a valid argument of `talisman`: a name, or a plain object from names to schemas. */
function isDefinition(given: unknown): boolean {
  if (!isNonFunctionObject(given)) return isName(given);
  const prototype = Object.getPrototypeOf(given);
  // The prototype of a plain object, of any realm, has no prototype of its own.
  const isInstance =
    prototype?.constructor && Object.getPrototypeOf(prototype.constructor.prototype);
  return (
    !isInstance &&
    Reflect.ownKeys({ ...given }).every((key) => isName(key) && isSchema(Reflect.get(given, key)))
  );
}

function isName(given: unknown): boolean {
  return typeof given === 'string' && given !== '';
}

/** Every talisman by its qualified name, for the look-ups that take a string. */
const talismans = new Map<string, ListableAttribute>();

function qualify(pkg: Package | undefined, name: PropertyKey): string {
  return pkg ? `${pkg}::${String(name)}` : String(name);
}

/** Resolves a qualified name to the function with a talisman. A function is returned unchanged. */
function resolveFunction(code: object | string, callee: AnyFunction): object {
  if (typeof code !== 'string') return code;
  const found = [...talismans.values()]
    .flatMap((attribute) => attribute.declarations())
    .find((declaration) => qualify(declaration.package, declaration.symbol) === code);
  if (!found) throw unknownFunction(callee, code);
  return found.referent as object;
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
  if (!isOwner || !given.length || !given.every(isDefinition)) throw badTalismans(talisman);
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
export function getAttributes(code: object | string): string[] {
  const names = attributesOf(resolveFunction(code, getAttributes)).map(({ attribute, name }) =>
    qualify(attribute?.package, name),
  );
  return [...new Set(names)].sort();
}

/**
 * The data of an attribute on a function. Pass the attribute, or its qualified or plain name.
 *
 * @example
 * const { Info } = talisman(MAIN, { Info: z.object({ since: z.number() }) });
 * const work = attach(() => {}, attrs('Info(since => 2)'));
 * console.log(getAttributeParameters(work, Info)); // { since: 2 }
 */
export function getAttributeParameters<Data>(
  code: object | string,
  attribute: { get(target: object): Data },
): Data;
export function getAttributeParameters(code: object | string, name: string): unknown;
export function getAttributeParameters(code: object | string, wanted: unknown): unknown {
  return attributesOf(resolveFunction(code, getAttributeParameters)).find(({ attribute, name }) =>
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
export function getSubs(wanted: ListableAttribute | string): string[] {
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
