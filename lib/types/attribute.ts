import type { Declaration, Handler, Placement } from './event.js';
import type {
  AnyClass,
  AnyType,
  Dispatcher,
  Expand,
  Package,
  Phase,
  ReferentType,
  TypeName,
} from './model.js';
import type { ArgsOf, DataOf, ForList, Schema } from './schema.js';
import type { Use } from './use.js';

/** The options of one handler: what `attribute.handle` takes. */
export interface HandlerOptions<
  Type extends TypeName | 'PARAM' = TypeName,
  S extends Schema | undefined = Schema | undefined,
  Raw extends boolean = boolean,
> {
  /** What the attribute may be put on. Default: `['ANY']`. */
  types?: readonly Type[];
  /** When the handler runs. Default: `['check']`. `[]` makes a plain tag. */
  phases?: readonly Phase[];
  /** The attribute takes one string or none, and `data` is that string. */
  raw?: Raw;
  /** A schema for the argument list, such as `z.tuple([z.string()])`. */
  data?: S & ForList<S>;
  /** `false` makes a second use on one declaration an error. */
  repeatable?: boolean;
  /** `false` hides it from look-ups on a subclass. */
  inherited?: boolean;
  /** `false` leaves plain functions that carry it unlisted, so that they can be collected. */
  listed?: boolean;
  /** Milliseconds that an async handler may take, or a function from a use's data to them. */
  timeout?: number | ((data: NoInfer<DataOf<S, Raw>>) => number | undefined);
  /** On an instance method, the handler runs for each instance. The class needs `@Package()`. */
  perInstance?: boolean;
  /** Lower goes first in `check` and `init`, and last in `end`. Default: 0. */
  order?: number | ((data: NoInfer<DataOf<S, Raw>>) => number | undefined);
  /** Neighbours that all have it, and the same `order`, run at the same time. */
  concurrent?: boolean | ((data: NoInfer<DataOf<S, Raw>>) => boolean | undefined);
  /** Narrows `types`: return the fix, as a sentence, to refuse a placement. */
  refuse?: (
    placement: Placement<ReferentType | Extract<Type, 'PARAM'>>,
  ) => string | false | undefined;
  /** From `createDispatcher()`. Default: the shared one. */
  dispatcher?: Dispatcher;
}

/** The options of `ATTR`. */
export interface AttributeOptions<
  Type extends TypeName | 'PARAM' = TypeName,
  S extends Schema | undefined = Schema | undefined,
  Raw extends boolean = boolean,
> extends HandlerOptions<Type, S, Raw> {
  /** Default: the handler function's name. */
  name?: string;
  /** Installs the name there, for text lists. */
  package?: Package | AnyClass;
}

/** Says which member a look-up means when a class has a static one of the same name. */
export interface LookupOptions {
  static?: boolean;
}

type TypesIn<Text, Name extends TypeName | 'PARAM' = TypeName | 'PARAM'> = Name extends unknown
  ? Text extends `${string}${Name}${string}`
    ? Name
    : never
  : never;

/** The types that Perl's option string names. */
export type PerlTypes<Text> = Expand<[TypesIn<Text>] extends [never] ? 'ANY' : TypesIn<Text>>;
type PerlRaw<Text> = Text extends `${string}RAWDATA${string}` ? true : false;
export type PerlArgs<Text> = ArgsOf<undefined, PerlRaw<Text>>;
export type PerlData<Text> = DataOf<undefined, PerlRaw<Text>>;

type Context = { kind: string; addInitializer: CallableFunction };

type IfBareFits<Args extends readonly unknown[], Then, Else> = Context extends Args[1]
  ? Then
  : Else;

/** What `ATTR` returns. Call it with its arguments to get a use. */
export interface Attribute<
  Type extends AnyType = ReferentType,
  Args extends readonly unknown[] = unknown[],
  Data = unknown,
> {
  // Catches a decorator written without parentheses: its result is no decorator's result.
  // Where the arguments rule that out already, it repeats the next one, and stays out of messages.
  (
    ...args: IfBareFits<Args, [value: unknown, context: Context], Args>
  ): IfBareFits<Args, 'add () after the name', Use<Type>>;
  (...args: Args): Use<Type>;

  readonly name: string;
  readonly package: Package | undefined;

  /** Adds a handler for other types, and returns this attribute with a wider type. */
  handle<Text extends string>(
    options: Text,
    handler: Handler<PerlTypes<Text>, PerlData<Text>>,
  ): Attribute<Type | PerlTypes<Text>, Args | PerlArgs<Text>, Data | PerlData<Text>>;
  handle<
    const More extends TypeName | 'PARAM' = 'ANY',
    S extends Schema | undefined = undefined,
    Raw extends boolean = false,
  >(
    options: HandlerOptions<More, S, Raw>,
    handler: Handler<Expand<More>, DataOf<S, Raw>>,
  ): Attribute<Type | Expand<More>, Args | ArgsOf<S, Raw>, Data | DataOf<S, Raw>>;

  /** The data of the nearest declaration on the target or its member. */
  get(target: object, member?: PropertyKey, options?: LookupOptions): Data | undefined;
  has(target: object, member?: PropertyKey, options?: LookupOptions): boolean;
  /** The data on each parameter of a method, a function or, without a member, a constructor. */
  parameters(target: object, member?: PropertyKey, options?: LookupOptions): (Data | undefined)[];
  /** Every listed declaration, or those of one class, instance or package, in dispatch order. */
  declarations(target?: object): Declaration<Type, Data>[];
}
