// Variables, lists and choices that hold the uses of different ready-made attributes.
import {
  type Attribute,
  attach,
  compose,
  type Demands,
  only,
  type ShapedUse,
  shape,
  type TypeRule,
} from 'attribute-handlers';
import {
  Env,
  Locked,
  Memoize,
  Name,
  type RuledUse,
  type TakesOutput,
  Validate,
} from 'attribute-handlers/handlers';
import { z } from 'zod';
import { Retry } from './shapes.js';

declare const flag: boolean;
declare const key: 'a' | 'b';
const save = async (): Promise<void> => {};
const text = Env('PORT', z.string());
const number = Env('PORT', z.coerce.number());
const Text = compose(() => text);
const Port = compose(() => number);
const Queued = compose(() => Locked());
const noArguments = Validate(z.tuple([]));

let onCode = Locked();
onCode = Memoize();
onCode = noArguments;
onCode = Queued();
onCode(save);

let onObject = Validate(z.object({ id: z.number() }));
onObject = Validate(z.object({ name: z.string() }));
onObject({ id: 1, name: '' });

[text].push(number, Port(), Name('port'));
for (const use of [Locked(), noArguments]) use(save);
(flag ? Validate(z.array(z.string())) : Validate(z.array(z.number())))([]);
(flag ? Queued() : Memoize())(save);

function setting() {
  if (flag) return text;
  return number;
}
const Either = compose(setting);
const settings = { a: text, b: number }[key];
const wrappers = { a: Locked(), b: Memoize() }[key];
attach(save, wrappers);

export class Chosen {
  @(flag ? text : number) static direct: string | number;
  @(flag ? Text() : Port()) static composed: string | number;
  @setting() static returned: string | number;
  @Either() static inside: string | number;
  @settings static lookedUp: string | number;
  @wrappers async save(): Promise<void> {}
  // @ts-expect-error neither gives a boolean
  @(flag ? text : number) static neither: boolean;
  // @ts-expect-error one use alone is still checked
  @text static alone: number;
}

// A rule is kept beside a shape, and beside a use that fits more places.
const Named = compose(() => [Name('save'), Locked()]);
const Sturdy = compose(() => [Retry(), Validate(z.tuple([z.string()]))]);
Sturdy()(async (_id: string) => {});
// @ts-expect-error the caller would get a promise
Named()(() => 1);
// @ts-expect-error the schema gives no number
Sturdy()(async (_id: number) => {});
// @ts-expect-error it is not async
Sturdy()((_id: string) => {});
// @ts-expect-error the caller would get a promise
only(shape<() => unknown>(), Locked())(() => 1);

// What a library's declarations call these uses.
export const ruled: RuledUse<'SCALAR', TakesOutput<number>> = Port();
export const shaped: ShapedUse<
  'SCALAR',
  Demands<'SCALAR', unknown, unknown, TakesOutput<number>>
> = Port();

interface IsText extends TypeRule {
  readonly verdict: unknown extends this['declared']
    ? 'fits'
    : this['declared'] extends string
      ? 'fits'
      : never;
  readonly complaint: 'must be text';
}
declare const ownUse: RuledUse<'SCALAR', IsText>;
declare const Own: Attribute<'SCALAR', [], [], Demands<'SCALAR', unknown, unknown, IsText>>;

export class OwnRule {
  @ownUse @Own() static text = '';
  // @ts-expect-error a number is no text
  @ownUse static first = 1;
  // @ts-expect-error nor as an attribute's demand
  @Own() static second = 1;
}

// A decorator of one's own may pass its arguments on.
export const onMember = (
  value: unknown,
  context: ClassMethodDecoratorContext | ClassGetterDecoratorContext | ClassSetterDecoratorContext,
): void => Locked()(value, context);
export const onField = <This, Value>(
  value: undefined,
  context: ClassFieldDecoratorContext<This, Value> & { static: true },
): void => text(value, context);
export const onUnknown = (code: object): object => attach(Locked()(code), Locked());
