import { missingParentheses, wrongPlace } from '../errors/messages.js';
import { captureSite } from '../location/site.js';
import { checkValue, NAME } from '../options/rules.js';
import { tick } from '../registry/clock.js';
import type { Directive } from '../registry/records.js';
import type { Package as PackageType } from '../types/model.js';
import type { Use } from '../types/use.js';
import { createUse } from './create-use.js';
import { hookConstruction } from './instances.js';

/** A class, or a namespace from `definePackage`. */
export type Package = PackageType;

/**
 * Makes a class known to the attributes on its members, under its own name or the given one.
 * Only a class whose instances have hooks is replaced, by one that sees each constructor return.
 *
 * @example
 * @Package('Shop::Users')
 * class Users {}
 * console.log(packageOf(Users).name); // Shop::Users
 */
export function Package(name?: string): Use<'CLASS'> {
  const use: Directive = {
    name: 'Package',
    site: captureSite(Package, [name]),
    order: tick(),
    expand(subject, types) {
      if (!types.includes('CLASS')) throw wrongPlace({ use, subject }, 'Put it on a class.');
      if (name) subject.package.label = name;
      hookConstruction(subject);
      return [];
    },
  };
  if (typeof name === 'function') throw missingParentheses({ use });
  if (name !== undefined) checkValue(use, 'the name', name, NAME);
  return createUse(use) as Use<'CLASS'>;
}
