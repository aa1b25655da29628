// What authors of libraries write.
import {
  type AnyFunction,
  ATTR,
  type Attribute,
  type AttributeEvent,
  attach,
  attrs,
  type Expand,
  type Handler,
  type Scalar,
  type Schema,
  type TypeName,
  type Use,
  wrap,
} from 'attribute-handlers';
import { Memoize, Watch } from 'attribute-handlers/handlers';
import { z } from 'zod';
import { Any, Hash, List, Route, Slot, Table, typeOf } from './attributes.js';

export function cached<F extends (...args: never[]) => unknown>(code: F): F[] {
  // @ts-expect-error a function is no array
  attach(code, List());
  // @ts-expect-error by a plain call neither
  List()(code);
  return [attach(code, Memoize()), attach(code, [Memoize(), Any()]), Memoize()(code)];
}
typeOf(cached((id: number) => `${id}`)).is<((id: number) => string)[]>(true);

export function watched<T extends object>(value: T): T[] {
  const watch = Watch(() => {});
  return [attach(value, attrs('A')), attrs('A')(value), attach(value, watch), watch(value)];
}

export function others<
  Items extends unknown[],
  Settings extends { port: number },
  Box extends Scalar,
  Class extends new () => object,
>(items: Items, settings: Settings, box: Box, owner: Class): [Items, Settings, Box, Class] {
  // @ts-expect-error an object is no function
  attach(settings, Route('/'));
  return [List()(items), attach(settings, Hash()), Slot()(box), attach(owner, Table())];
}

export function either(value: string[] | { size: number }): void {
  List()(value);
  attach(value, [List(), Hash()]);
}

export function tagFor<S extends Schema, Tuple extends z.ZodTuple>(data: S, tuple: Tuple) {
  return [ATTR({ name: 'A', data }, () => {}), ATTR({ name: 'B', data: tuple }, () => {})];
}

export function apply<Args extends unknown[]>(attribute: Attribute<'CODE', Args>, args: Args) {
  return attribute(...args)(() => {});
}

// @ts-expect-error the schema is for the list of arguments
ATTR({ name: 'Bad', data: z.string() }, () => {});
// @ts-expect-error also when it is an object's
ATTR({ name: 'Bad', data: z.object({ path: z.string() }) }, () => {});
// @ts-expect-error also one whose keys are all optional
ATTR({ name: 'Bad', data: z.object({ path: z.string().optional() }) }, () => {});
// @ts-expect-error and for a wrap
wrap({ name: 'Bad', data: z.number() }, () => ({}));
ATTR({ name: 'Fine', data: z.union([z.tuple([]), z.array(z.string())]) }, () => {});
ATTR({ name: 'Fine', data: z.preprocess((args) => args, z.object({})) }, () => {});

// The type arguments that are left out must allow `perInstance`.
ATTR<'CODE'>({ name: 'Each', types: ['CODE'], perInstance: true }, () => {});
Any.handle<'CODE'>({ types: ['CODE'], perInstance: true }, () => {});

// A handler whose parameter has a type gives its attribute no shape.
declare const handler: Handler;
const onCode = (_event: { referent: AnyFunction }): void => {};
typeOf(ATTR({ name: 'Typed' }, handler)()).is<Use>(true);
typeOf(ATTR({ name: 'Typed', types: ['CODE'] }, onCode)()).is<Use<'CODE'>>(true);
typeOf(Table.handle({ types: ['CODE'] }, handler)()).is<Use<'CLASS' | 'CODE'>>(true);
wrap({ name: 'Typed' }, (_event: AttributeEvent) => ({}))()(() => 1);

export function define<Type extends TypeName>(
  type: Type,
  own: Handler<Expand<Type>, unknown[]>,
): Attribute<Expand<Type>, unknown[], unknown[]> {
  return ATTR({ name: 'Generic', types: [type] }, own);
}

// But a handler that needs more of its instance than any event has makes that a demand.
const OnNamed = ATTR(
  { name: 'OnNamed', types: ['CODE'], perInstance: true },
  (_event: { instance: { name: string } }) => {},
);
export class Named {
  name = '';
  @OnNamed() greet(): void {}
}
export class Nameless {
  // @ts-expect-error its instances have no name
  @OnNamed() greet(): void {}
}

ATTR({ name: 'Rest' }, ({ phase: _phase, ...rest }) => rest.type === 'CODE' && rest.referent());

// A schema for the argument list may be built from generic parts.
export function tagOf<Item extends z.ZodType>(item: Item) {
  return ATTR({ name: 'Tag', data: z.tuple([item]), phases: [] });
}
export function wrapOf<Args extends unknown[]>(data: z.ZodType<Args, Args>) {
  return wrap({ name: 'Wrap', data }, () => ({}));
}
tagOf(z.string())('text');
wrapOf(z.tuple([z.number()]) as z.ZodType<[number], [number]>)(1);
// @ts-expect-error the arguments are still checked
tagOf(z.string())(1);

const Bare = ATTR(function Bare({ data, symbol }) {
  return [data.length, String(symbol)];
});
export class WithBare {
  @Bare(1, 'two') method(): void {}
}
