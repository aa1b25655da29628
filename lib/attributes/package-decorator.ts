import { callOf } from '../core/location.js';
import { missingParentheses, wrongPlace } from '../core/messages.js';
import { checkOptions, checkValue, FUNCTION, NAME } from '../core/options.js';
import { tick } from '../core/registry/clock.js';
import type { Directive } from '../core/registry/records.js';
import type { PackageOptions, Package as PackageType } from '../core/types/package.js';
import type { Use } from '../core/types/use.js';
import { isObject } from '../core/utils/guards.js';
import { createUse } from './adapters/create-use.js';
import { classDefinitionOf } from './declare/class-definition.js';
import { hookConstruction } from './declare/construction.js';

/** A class, or a namespace from `definePackage`. */
export type Package = PackageType;

type ClassOptions = { name?: string } & Pick<PackageOptions, 'modify' | 'fetch'>;

/**
 * Makes a class known to the attributes on its members, under its own name or the given one. The
 * class is replaced only if its instances have hooks, by a wrapper class that sees each constructor
 * return.
 *
 * @example
 * @Package('Shop::Users')
 * class Users {}
 * console.log(packageOf(Users).name); // Shop::Users
 */
export function Package(nameOrOptions: string | ClassOptions = {}): Use<'CLASS'> {
  const call = callOf('Package', Package, [nameOrOptions]);
  if (typeof nameOrOptions === 'function') throw missingParentheses({ use: call });
  const options: ClassOptions = isObject(nameOrOptions)
    ? { ...nameOrOptions }
    : { name: nameOrOptions };
  if (isObject(nameOrOptions))
    checkOptions(call, nameOrOptions, { name: NAME, modify: FUNCTION, fetch: FUNCTION });
  else checkValue(call, 'the name', nameOrOptions, NAME);
  const use: Directive = {
    ...call,
    order: tick(),
    beforeLists(pkg) {
      if (options.modify || options.fetch) pkg.hooks = options;
    },
    expand(subject, types) {
      if (!types.includes('CLASS')) throw wrongPlace({ use, subject }, 'Put it on a class.');
      const pkg = subject.package;
      pkg.label = options.name ?? pkg.label ?? classDefinitionOf(pkg).sourceName;
      hookConstruction(subject);
      return [];
    },
  };
  return createUse(use) as Use<'CLASS'>;
}
