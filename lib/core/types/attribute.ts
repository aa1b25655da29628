import type { Declaration, Placement, ShapedEvent } from './event.js';
import type {
  AnyClass,
  AnyType,
  Dispatcher,
  Expand,
  Phase,
  ReferentType,
  TypeName,
} from './model.js';
import type { Package } from './package.js';
import type { ArgsOf, DataOf, ForList, Schema } from './schema.js';
import type { DemandsIfAny, Shape } from './shape.js';
import type { UseWith } from './shaped-use.js';

/** The options that only say something to the compiler. */
export interface ShapeOptions<Target = unknown, Instance = unknown, State = unknown> {
  /** The type of what it may be put on, or that a field, accessor or getter must hold: `shape<Type>()`. */
  target?: Shape<Target>;
  /** The type that the class's instances must have, and that `event.instance` has. */
  instance?: Shape<Instance>;
  /** The type of `event.state`, in which each key is optional. */
  state?: Shape<State>;
}

/** The options of one handler: what `attribute.handle` takes. */
export interface HandlerOptions<
  Type extends TypeName | 'PARAM' = TypeName,
  S extends Schema | undefined = Schema | undefined,
  Raw extends boolean = boolean,
  Target = unknown,
  Instance = unknown,
  State = unknown,
  PerInstance extends boolean = boolean,
> extends ShapeOptions<Target, Instance, State> {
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
  perInstance?: PerInstance;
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
  Target = unknown,
  Instance = unknown,
  State = unknown,
  PerInstance extends boolean = boolean,
> extends HandlerOptions<Type, S, Raw, Target, Instance, State, PerInstance> {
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

// The options are an object or Perl's string. One signature takes both, so that a mistake in the object is
// all that the compiler reports. `Text` is plain `string` unless it is such a string.
export type TypesFrom<Text, Type extends TypeName | 'PARAM'> = Expand<
  [TypesIn<Text>] extends [never] ? Type : TypesIn<Text>
>;
export type RawFrom<Text, Raw> = Text extends `${string}RAWDATA${string}` ? true : Raw;

/** A later handler takes over the types that it names. */
type Without<All, Type extends AnyType> = unknown extends All ? unknown : Omit<All, Type>;

type Context = { kind: string; addInitializer: CallableFunction };

type IfBareFits<Args extends readonly unknown[], Then, Else> = Context extends Args[1]
  ? Then
  : Else;

/** What `ATTR` returns. Call it with its arguments to get a use. */
export interface Attribute<
  Type extends AnyType = ReferentType,
  Args extends readonly unknown[] = unknown[],
  Data = unknown,
  All = unknown,
> {
  // Catches a decorator written without parentheses: its result is no decorator's result.
  // Where the arguments rule that out already, it repeats the next one, and stays out of messages.
  (
    ...args: IfBareFits<Args, [value: unknown, context: Context], Args>
  ): IfBareFits<Args, 'add () after the name', UseWith<Type, All>>;
  (...args: Args): UseWith<Type, All>;

  readonly name: string;
  readonly package: Package | undefined;

  /** Adds a handler for other types, and returns this attribute with a wider type. */
  handle<
    const More extends TypeName | 'PARAM' = 'ANY',
    S extends Schema | undefined = undefined,
    Raw extends boolean = false,
    Target = unknown,
    Instance = unknown,
    State = unknown,
    PerInstance extends boolean = false,
    Text extends string = string,
  >(
    options: HandlerOptions<More, S, Raw, Target, Instance, State, PerInstance> | Text,
    handler: (
      event: ShapedEvent<
        TypesFrom<Text, More>,
        DataOf<S, RawFrom<Text, Raw>>,
        Target,
        Instance,
        State,
        PerInstance
      >,
    ) => unknown,
  ): Attribute<
    Type | TypesFrom<Text, More>,
    Args | ArgsOf<S, RawFrom<Text, Raw>>,
    Data | DataOf<S, RawFrom<Text, Raw>>,
    Without<All, TypesFrom<Text, More>> & DemandsIfAny<TypesFrom<Text, More>, Target, Instance>
  >;

  /** The data of the nearest declaration on the target or its member. */
  get(target: object, member?: PropertyKey, options?: LookupOptions): Data | undefined;
  has(target: object, member?: PropertyKey, options?: LookupOptions): boolean;
  /** The data on each parameter of a method, a function or, without a member, a constructor. */
  parameters(target: object, member?: PropertyKey, options?: LookupOptions): (Data | undefined)[];
  /** Every listed declaration, or those of one class, instance or package, in dispatch order. */
  declarations(target?: object): Declaration<Type, Data, All>[];
}
