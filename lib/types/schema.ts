/** One reason why a schema refused a value. */
export interface SchemaIssue {
  readonly message: string;
  readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }> | undefined;
}

export interface UnionIssue extends SchemaIssue {
  errors?: SchemaIssue[][];
  unionErrors?: { issues: SchemaIssue[] }[];
  issues?: SchemaIssue[];
}

type SchemaResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly SchemaIssue[] };

/** The part of the Standard Schema interface that is used here. Every zod schema fits it. */
export interface Schema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

type TypesOf<S extends Schema> = NonNullable<S['~standard']['types']>;

type AsList<Input> = [Input] extends [readonly unknown[]] ? Input : unknown[];

export type ArgsOf<S, Raw> = [Raw] extends [true]
  ? [text?: string]
  : [S] extends [Schema]
    ? AsList<TypesOf<S>['input']>
    : unknown[];

export type DataOf<S, Raw> = [Raw] extends [true]
  ? string
  : [S] extends [Schema]
    ? TypesOf<S>['output']
    : unknown[];
