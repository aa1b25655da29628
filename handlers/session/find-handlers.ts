// Finds the methods and functions that have session attributes.

import {
  type AnyAttribute,
  type AnyFunction,
  attributesOf,
  type Declaration,
  isPackage,
  type Package,
  packageOf,
} from 'attribute-handlers';
import type { AsyncContext } from '../../lib/core/utils/async-context.js';
import { Catcher, Event, Reaper, Recurring, SigHandler, Start, Stop } from './attributes.js';

/** A handler, with the object that it runs on. */
export interface Handler {
  code: AnyFunction;
  self: unknown;
  declaration: Declaration;
  /** The interval of a recurring event, in seconds. */
  every?: number;
  /**
   * The async context in which the handler was wired. Every run of a recurring event uses this
   * context.
   */
  context?: AsyncContext;
}

export interface FoundHandler extends Handler {
  /** The name of the method or the property. */
  key: PropertyKey;
  /** How many classes up the inheritance chain the handler was declared. -1 for an own property. */
  depth: number;
  /** Set only for a handler from `inlineStates`, whose event name is already decided. */
  event?: string;
}

const ATTRIBUTES = [Start, Stop, Event, Recurring, SigHandler, Catcher, Reaper];

function depthIn(pkg: Package | undefined, { package: home }: Declaration): number {
  let depth = 0;
  for (let each = pkg; each && each !== home; each = each.parent) depth++;
  return depth;
}

/**
 * Finds the methods of an instance, or the static methods and plain functions of a class or
 * package.
 */
export function findInPackage(source: object): FoundHandler[] {
  const isInstance = typeof source !== 'function' && !isPackage(source);
  const owner = isInstance ? Object.getPrototypeOf(source)?.constructor : source;
  const pkg = owner && packageOf(owner);
  const self = isInstance ? source : pkg.class;
  return ATTRIBUTES.flatMap((attribute): Declaration<'CODE'>[] => attribute.declarations(source))
    .filter((declaration) => isInstance === (declaration.kind === 'method' && !declaration.static))
    .map((declaration) => ({
      // Read from the instance, where the method may have been stubbed, or may come from a wrap.
      code:
        isInstance && !declaration.private
          ? Reflect.get(source, declaration.symbol)
          : declaration.referent,
      self,
      declaration,
      key: declaration.symbol,
      depth: depthIn(pkg, declaration),
    }));
}

export function sessionAttributesOf(code: AnyFunction): Declaration[] {
  return attributesOf(code).filter(
    ({ attribute, kind }) =>
      kind === 'function' && (ATTRIBUTES as AnyAttribute[]).includes(attribute as AnyAttribute),
  );
}

/** The attributed functions that an object holds itself, as in `{ tick: Event()(() => {}) }`. */
export function findInProperties(source: object): FoundHandler[] {
  if (typeof source === 'function' || isPackage(source)) return [];
  return Object.entries(Object.getOwnPropertyDescriptors(source)).flatMap(
    ([key, { value: code }]) =>
      (typeof code === 'function' ? sessionAttributesOf(code) : []).map((declaration) => ({
        code,
        self: source,
        declaration,
        key,
        depth: -1,
      })),
  );
}
