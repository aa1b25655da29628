import type { AttributeEvent, Declaration, Placement } from './event.js';
import type {
  AnyClass,
  AnyType,
  Dispatcher,
  Expand,
  Phase,
  ReferentType,
  TypeName,
  Unnamed,
} from './model.js';
import type { Package } from './package.js';
import type { ArgsOf, DataOf, ForList, Schema } from './schema.js';
import type { DemandsIfAny, Shape } from './shape.js';
import type { UseWith } from './shaped-use.js';

/** The options that affect only type checking. */
export interface ShapeOptions<Target = unknown, Instance = unknown, State = unknown> {
  /**
   * The type that the attribute may be put on, or that a field, accessor or getter must hold:
   * `shape<Type>()`.
   */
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
  /** `false` makes a second use on the same class, member or value an error. */
  repeatable?: boolean;
  /** `false` hides the attribute from look-ups on a subclass. */
  inherited?: boolean;
  /**
   * `false` leaves plain functions with the attribute unlisted, so that they can be
   * garbage-collected.
   */
  listed?: boolean;
  /**
   * Milliseconds that an async handler may take, or a function that computes them from a use's
   * data.
   */
  timeout?: number | ((data: NoInfer<DataOf<S, Raw>>) => number | undefined);
  /** On an instance method, the handler runs for each instance. The class needs `@Package()`. */
  perInstance?: PerInstance;
  /** Lower goes first in `check` and `init`, and last in `end`. Default: 0. */
  order?: number | ((data: NoInfer<DataOf<S, Raw>>) => number | undefined);
  /**
   * Consecutive handlers run at the same time if they all set this option and have the same
   * `order`.
   */
  concurrent?: boolean | ((data: NoInfer<DataOf<S, Raw>>) => boolean | undefined);
  /** Narrows `types`. To refuse a placement, return a sentence that says how to fix it. */
  refuse?: (
    placement: Placement<ReferentType | Extract<Type, 'PARAM'>>,
  ) => string | false | undefined;
  /** From `createDispatcher()`. Default: the shared dispatcher. */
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
  /** The package in which to install the attribute's name, for text lists. */
  package?: Package | AnyClass;
  /** For guards: an override, or a method of a guarded class's subclass, must have the attribute too. */
  enforced?: boolean;
}

/**
 * Says which member a look-up means when a static member and an instance member have the same name.
 */
export interface LookupOptions {
  static?: boolean;
}

type TypesIn<Text, Name extends TypeName | 'PARAM' = TypeName | 'PARAM'> = Name extends unknown
  ? Text extends `${string}${Name}${string}`
    ? Name
    : never
  : never;

// The options are an object or a Perl-style string. One signature takes both, so that the compiler
// reports only the mistake in an object. `Text` is the string's literal type, or else plain
// `string`.
export type TypesFrom<Text, Type extends TypeName | 'PARAM'> = Expand<
  [TypesIn<Text>] extends [never] ? Type : TypesIn<Text>
>;
export type RawFrom<Text, Raw> = Unnamed<Text extends `${string}RAWDATA${string}` ? true : Raw>;

/**
 * Makes `instance` non-optional where every call has one: with `perInstance`, and on instance
 * fields. Without `NoInfer`, the compiler would take the handler's whole parameter for `Instance`.
 */
type SureInstance<Type, Instance, PerInstance> =
  unknown extends NoInfer<Instance>
    ? unknown
    : [Type] extends ['ARRAY' | 'HASH' | 'SCALAR' | ([PerInstance] extends [true] ? 'CODE' : never)]
      ? { readonly instance: Instance }
      : unknown;

/** Is `unknown`, but lets the compiler infer the type arguments in `Source`. */
type InferFrom<Source> = [Source] extends [unknown] ? unknown : Source;

/**
 * The event for a handler with these options. If the handler's parameter has a type, the compiler
 * infers from it what the options leave out.
 */
export type ShapedEvent<
  Type extends AnyType,
  Data,
  Target,
  Instance,
  State,
  PerInstance = false,
> = Unnamed<
  AttributeEvent<
    NoInfer<Type>,
    Data,
    DemandsIfAny<Type, Target, Instance>,
    unknown extends State ? Record<string, unknown> : Partial<State>
  > &
    SureInstance<Type, Instance, PerInstance> &
    InferFrom<AttributeEvent<Type, Data>>
>;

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
  // Catches a decorator written without parentheses, by returning a type that no decorator may
  // return.
  // If `Args` rules that call out already, this overload repeats the next one, and so stays out of
  // error messages.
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
    PerInstance extends boolean = boolean,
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
