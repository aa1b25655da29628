import {
  ATTR,
  attach,
  compose,
  createDispatcher,
  definePackage,
  dispose,
  type Kind,
  mark,
  Package,
  params,
  reset,
  type Use,
} from 'attribute-handlers';
import { Memoize, OnInit, Watch } from 'attribute-handlers/handlers';
import { z } from 'zod';
import { Any, Column, List, Param, Route, Table, typeOf } from './attributes.js';

const Get = compose((path: string) => [Any(), Route(path), Memoize()]);
const Tracked = compose(() => [Column(), Watch(() => {})]);
const Nowhere = compose(() => [Route('/'), Table()]);
const Id = compose(() => Param('id'));
typeOf(Get).is<(path: string) => Use<'CODE'>>(true);
typeOf(compose(() => Get('/'))()).is<Use<'CODE'>>(true);
// @ts-expect-error it returns no use
compose(() => {});
// @ts-expect-error the parentheses are missing
compose(() => [Any]);

@params(Param('db'))
@Package()
export class Users {
  @Get('/') @params(Id(), undefined, [Param('a'), Param('b')]) list(): void {}
  @Tracked() accessor total = 1;
  @OnInit({ order: 1 }) start(): void {}
  // @ts-expect-error a route is no field
  @Get('/') field = 1;
  // @ts-expect-error no place takes both
  @Nowhere() other(): void {}
  // @ts-expect-error a parameter's attribute is no method's
  @Param('id') show(): void {}
  // @ts-expect-error a field has no parameters
  @params(Param('id')) count = 1;
}
// @ts-expect-error ANY leaves parameters out
params(Any());
// @ts-expect-error a parameter's attribute is no function's
attach(() => {}, Param('id'));
typeOf(Param.parameters(Users, 'list')).is<([string] | undefined)[]>(true);

ATTR({ name: 'P', types: ['PARAM'], refuse: ({ kind }) => kind === 'parameter' && '' }, (event) => {
  typeOf(event.index).is<number>(true);
  typeOf(event.kind).is<'parameter'>(true);
});
ATTR({ name: 'Unchanged', refuse: ({ kind }) => void typeOf(kind).is<Kind>(true) }, (event) => {
  typeOf(event.kind).is<Kind>(true);
  // @ts-expect-error it never is one
  event.type === 'PARAM';
});
ATTR(
  { name: 'O', data: z.tuple([z.number()]), order: ([rank]) => rank, perInstance: true },
  () => {},
);
// @ts-expect-error an order is a number
ATTR({ name: 'O', order: 'last' }, () => {});

function work(): void {}
mark(work, Route('/'), Any());
definePackage('Util').mark(work, Get('/'));
// @ts-expect-error a function is no array
mark(work, List());

await Promise.all([dispose(Users), reset({ check: true }), createDispatcher().reset()]);
