import {
  type Attribute,
  attach,
  attachMembers,
  compose,
  only,
  type Schema,
  scalar,
  shape,
  type Use,
} from 'attribute-handlers';
import { Env, Locked, Memoize, Validate } from 'attribute-handlers/handlers';
import { z } from 'zod';
import { typeOf } from './attributes.js';

const port = z.coerce.number();
const Port = compose(() => Env('PORT', port));
type Id = string & { readonly brand: 'id' };

export class Settings {
  @Env('PORT', port) static port: number;
  @Env('PORT', port) static narrower: 80 | 443;
  @Env('PORT', port.optional()) static wider: number;
  @Env('PORT', port) static either?: number | string;
  @Env('PORT', port) static anything: unknown;
  @Env('ID', z.string()) static id: Id;
  @Env('JSON', z.any()) static json: { a: 1 };
  @Env(
    'URL',
    z.string().transform((text) => new URL(text)),
  )
  static url: URL;
  @Port() static accessor composed = 0;
  // @ts-expect-error a number is no string
  @Env('PORT', port) static text: string;
  // @ts-expect-error nor in a shorthand
  @Port() static accessor flag = false;
  // @ts-expect-error no mode is common to both
  @Env('MODE', z.enum(['a', 'b'])) static mode: 'c';
  // @ts-expect-error a string is no list
  @Env('HOSTS', z.string()) static hosts: string[];
}

export class Cart<Item> {
  @Validate(z.array(z.number())) accessor prices: number[] = [];
  @Validate(z.array(z.number())) accessor untyped = [];
  @Validate(z.array(z.number())) accessor items: Item[] = [];
  @Validate(z.number()) accessor item!: Item;
  @Validate(z.object({ id: z.number() })) accessor owner = { id: 1, name: '' };
  @Validate(z.tuple([z.string()])) add(_name: string, _count?: number): void {}
  @Validate(z.tuple([z.string()])) ignore(): void {}
  @Validate(z.tuple([z.string()])) take(_item: Item): void {}
  // @ts-expect-error a number is no string
  @Validate(z.number()) accessor name = '';
  // @ts-expect-error nor in a list
  @Validate(z.array(z.number())) accessor names = [''];
  // @ts-expect-error nor in an object
  @Validate(z.object({ id: z.number() })) accessor buyer = { id: '' };
  // @ts-expect-error nor as an argument
  @Validate(z.tuple([z.string(), z.number()])) remove(_count: number, _name: string): void {}

  @Locked() async save(): Promise<void> {}
  @Locked() flush(): void {}
  @Locked() maybe(): number | Promise<number> {
    return 1;
  }
  @Locked() opaque(): unknown {
    return 1;
  }
  @Locked() first(): Item {
    return this.item;
  }
  // @ts-expect-error the caller would get a promise
  @Locked() count(): number {
    return 1;
  }
  // @ts-expect-error here too
  @Locked() find(): string | undefined {
    return undefined;
  }
}

const save = async (): Promise<void> => {};
typeOf(Locked()(save)).is<typeof save>(true);
attach(scalar(1), Validate(z.number()));
attach({ id: 1 }, Validate(z.object({ id: z.number() })));
attachMembers(Cart, { save: Locked(), prices: Validate(z.array(z.number())) });
// @ts-expect-error the caller would get a promise
Locked()(() => 1);
// @ts-expect-error in attach
attach(() => 1, Locked());
// @ts-expect-error in attachMembers
attachMembers(Cart, { count: Locked() });
// @ts-expect-error the box holds a number
attach(scalar(1), Validate(z.string()));

// A plain object or array is only checked, so it keeps the schema's input.
const Person = z.object({ age: z.coerce.number() });
const lengths = z.array(z.string().transform((text) => text.length));
typeOf(Validate(Person)({ age: '42' })).is<{ age: string }>(true);
attach(['a'], Validate(lengths));
Validate(lengths.transform((all) => all.length))(['a']);
compose(() => Validate(Person))()({ age: '42' });
only(shape<{ age: string }>(), Validate(Person))({ age: '42' });
// @ts-expect-error neither the input nor the output has flags
Validate(lengths)([true]);
// @ts-expect-error a box gets the output
attach(scalar({ age: '42' }), Validate(Person));
// @ts-expect-error so does a function
Validate(z.tuple([port]))((_port: string) => {});
export class Form {
  // @ts-expect-error and an accessor
  @Validate(Person) accessor person = { age: '42' };
}
// @ts-expect-error in attachMembers too
attachMembers(Form, { person: Validate(Person) });

// Under a named lock, a synchronous method waits for the others, and its callers await it.
declare const lockName: string;
declare const optionalName: string | undefined;
export class Account {
  @Locked('money') balance(): number {
    return 1;
  }
  @Locked(lockName) @Locked(optionalName) owner(): string {
    return '';
  }
}
Locked('money')(() => 1);
attach(() => 1, Locked(lockName));
attachMembers(Account, { balance: Locked('money') });

// What is generic may be right.
export const locked = <Result>(code: () => Result) => attach(Locked()(code), Locked());
export const lockedAny = <Code extends (...args: never[]) => unknown>(code: Code): Code =>
  Locked()(code);
export const validated = <Value extends object>(value: Value[], schema: Schema) =>
  Validate(schema)(value);
export const validatedBy = <S extends Schema>(schema: S) => attach({ id: 1 }, Validate(schema));

export const lockedUse: Use<'CODE'> = Locked();
export const envUse: Use<'SCALAR'> = Env('PORT', port);
export const asAttribute: Attribute<'SCALAR', [string, Schema], [string, Schema]> = Env;
export const asLock: Attribute<'CODE', [string?], [(string | undefined)?]> = Locked;

// biome-ignore lint/suspicious/noExplicitAny: as a registry of attributes is typed
export const registry: Attribute<any, any, any>[] = [Env, Validate, Locked];
export const ownResult: ReturnType<typeof Env> = Env('PORT', port);
for (const use of [Locked(), Memoize()]) use(save);
const either = Date.now() ? Locked() : Memoize();

export function withUse<Given extends Use<'CODE'>>(use: Given) {
  const Both = compose(() => [use, Memoize()]);
  class Generic {
    @Both() method(): void {}
  }
  return new Generic();
}

export class Overlapping {
  @either async chosen(): Promise<void> {}
  @Env('ID', z.enum(['a', 'b'])) static id: Id;
  @Env('ID', z.string().brand('id')) static letter: 'a' | 'b';
  @Validate(z.record(z.string(), z.number())) accessor counts: { a: number; note?: string } = {
    a: 1,
  };
  @Validate(z.tuple([z.number()])) set size(_size: number) {}
  @Validate(z.tuple([z.number().optional()])) set width(_width: number) {}
  @Validate(z.tuple([z.custom<() => void>()])) set listener(_listener: (id: number) => void) {}
  @Validate(z.instanceof(Function)) accessor callback = (): void => {};
  @Locked() set speed(_speed: number) {}
  find(key: string): void;
  find(key: number): void;
  @Validate(z.tuple([z.string()])) find(_key: unknown): void {}
  // @ts-expect-error a method's schema is for the list of its arguments
  @Validate(z.object({ name: z.string() })) add(_user: { name: string }): void {}
  // @ts-expect-error a date is no list
  @Env('DAY', z.coerce.date()) static days: string[];
}

// @ts-expect-error in a list too
attach(() => 1, [Memoize(), Locked()]);

export class Iterables {
  @Validate(z.array(z.unknown())) accessor items: Iterable<string> = [];
  @Validate(z.tuple([z.array(z.unknown())])) add(_items: Iterable<string>): void {}
  // @ts-expect-error no list is a Set
  @Validate(z.array(z.unknown())) accessor unique = new Set<string>();
}

export class GettersAndSetters {
  @Validate(z.tuple([z.string()]).rest(z.string())) set name(_name: string) {}
  @Validate(z.tuple([z.string(), z.number().optional()])) set title(_title: string) {}
  @Validate(z.tuple([])) get size(): number {
    return 1;
  }
  // @ts-expect-error a pair is neither a string nor a setter's arguments
  @Validate(z.tuple([z.string(), z.string()])) accessor pair = '';
  // @ts-expect-error a list is no string
  @Validate(z.array(z.string())) accessor tag = '';
}

// A generic schema fits whatever it is put on.
export function validatedEverywhere<S extends Schema, Item extends z.ZodType>(
  schema: S,
  item: Item,
) {
  class Form {
    accessor size = 1;
    send(): void {}
  }
  attachMembers(Form, { size: Validate(schema), send: Validate(schema) });
  Validate(schema)(scalar(1));
  attach(scalar(1), Env('SIZE', schema));
  attach((_item: z.output<Item>) => 1, Validate(z.tuple([item])));
}
