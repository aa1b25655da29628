import type { SchemaIssue } from '../utils/issues.js';
import type { IfFits } from './shape.js';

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

type ListVerdict<S> = S extends Schema
  ? [TypesOf<S>['input']] extends [never]
    ? 'fits'
    : never[] extends TypesOf<S>['input']
      ? 'fits'
      : [Extract<TypesOf<S>['input'], readonly unknown[]>] extends [never]
        ? never
        : 'fits'
  : 'fits';

/** `unknown` for a schema that accepts a list or is generic, and otherwise an error text. */
export type ForList<S> =
  | IfFits<ListVerdict<S>>
  | 'data is a schema for the list of arguments: put this one in z.tuple([...])';
