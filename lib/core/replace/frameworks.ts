// What Angular and MikroORM need from a wrapper class. Both are recognised by their statics.
//
// Neither has a general cure, because a general one would break working programs:
// - Pointing every static that holds the original class at the wrapper class would change the
//   program's own data, such as a key under which the original class is registered elsewhere.
// - Hiding the original class from every `Object.getPrototypeOf` would cut off the libraries that
//   key their records by it, and find them by walking up from the class that the program has.

import { unwrap } from '../registry/values.js';
import type { AnyFunction, Key } from '../types/model.js';

const ANGULAR_FACTORY = 'ɵfac';
const MIKRO_ORM_METADATA = Symbol.for('@mikro-orm/core/MetadataStorage.META_SYMBOL');

/** What Angular keeps in a static such as `ɵcmp`, `ɵdir`, `ɵpipe`, `ɵmod` or `ɵprov`. */
interface AngularDefinition {
  type?: unknown;
  factory?: unknown;
  /** Registers a directive's `providers`. A test passes `override` to change them. */
  providersResolver?(definition: unknown, override?: (providers: unknown) => unknown): void;
}

function repoint(definition: AngularDefinition, old: AnyFunction, wrapperClass: AnyFunction): void {
  const { providersResolver } = definition;
  definition.type = wrapperClass;
  if (!providersResolver) return;
  // A form control's `useExisting: forwardRef(() => Control)` still asks for the original class.
  const alias = { provide: old, useExisting: wrapperClass };
  definition.providersResolver = (own, override) =>
    providersResolver(own, (providers) => [alias, override?.(providers) ?? providers]);
}

/**
 * Angular's ahead-of-time compiler writes statics into the class body, where they name the original
 * class. Angular makes instances through them, and compares them with what a query or `inject` asks for.
 */
export function pointAngularAt(wrapperClass: AnyFunction, old: AnyFunction): void {
  const statics = Object.getOwnPropertyDescriptors(old);
  const oldFactory: AnyFunction | undefined = statics[ANGULAR_FACTORY]?.value;
  if (!oldFactory) return;
  const factory = (subclass?: unknown): unknown => oldFactory(subclass ?? wrapperClass);
  Reflect.set(old, ANGULAR_FACTORY, factory);
  for (const [key, { value }] of Object.entries(statics)) {
    if (!key.startsWith('ɵ')) continue;
    if (value?.type === old) repoint(value, old, wrapperClass);
    if (value?.factory === oldFactory) value.factory = factory;
  }
}

/**
 * Angular's just-in-time compiler adds its statics as getters, and then compiles the `constructor` of
 * the parent prototype. The original class shares those getters, so that would never end.
 */
export function skipOriginalForAngular(
  old: AnyFunction,
  key: Key,
  added: PropertyDescriptor,
): void {
  if (key === ANGULAR_FACTORY && added.get)
    old.prototype.constructor = Object.getPrototypeOf(unwrap(old).prototype).constructor;
}

/**
 * The original class has the same statics as its wrapper class. So MikroORM would take it for a second
 * entity, and Angular would give a subclass its listeners twice. For those, the wrapper class inherits
 * straight from the real parent. Returns whether it does.
 */
export function hideOriginal(subclass: AnyFunction): boolean {
  const written = unwrap(subclass);
  const mustHide = [ANGULAR_FACTORY, MIKRO_ORM_METADATA].some((key) => Object.hasOwn(written, key));
  return mustHide && Reflect.setPrototypeOf(subclass, Object.getPrototypeOf(written));
}
