import { callOf } from '../core/location.js';
import type { UseRecord } from '../core/registry/records.js';
import type { Use, Uses } from '../core/types/use.js';
import { createUse, refuseBareDecorator } from './adapters/create-use.js';
import { recordsOf } from './attach.js';
import { onParameters } from './declare/parameters.js';

/**
 * Puts attributes on the parameters of a method, a function or a class's constructor, by position.
 *
 * @example
 * const From = ATTR({ name: 'From', types: ['PARAM'], phases: [] });
 * class Users {
 *   @params(From('path'), undefined, From('body')) update(id: string, now: Date, user: object) {}
 * }
 * console.log(From.parameters(Users, 'update')); // [ [ 'path' ], undefined, [ 'body' ] ]
 */
export function params(...uses: (Uses<'PARAM'> | undefined)[]): Use<'CODE' | 'CLASS'>;
export function params(...uses: unknown[]): Use {
  const call = callOf('params', params, uses);
  refuseBareDecorator(call, uses);
  const indexed = uses.flatMap((each, index) =>
    each === undefined ? [] : recordsOf(call, each).map((use): [number, UseRecord] => [index, use]),
  );
  return createUse(onParameters(call, indexed));
}
