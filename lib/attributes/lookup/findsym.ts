import { callOf } from '../../core/location.js';
import { badTarget } from '../../core/messages.js';
import { declarationsOn } from '../../core/registry/declarations.js';
import { PACKAGE_OR_CLASS, toPackage } from '../../core/registry/package.js';
import type { Subject } from '../../core/registry/records.js';
import type { AnyClass, Key } from '../../core/types/model.js';
import type { Package } from '../../core/types/package.js';
import { isObject } from '../../core/utils/guards.js';
import { valueSubjects } from './find.js';

function hasSymbol({ symbol, kind, named }: Subject): boolean {
  return kind === 'value' ? !!named : symbol !== 'ANON';
}

function keyHolding(holder: object, referent: object): Key | undefined {
  return Reflect.ownKeys(holder).find((key) => {
    const { value, get, set } = Object.getOwnPropertyDescriptor(holder, key) ?? {};
    return key !== 'constructor' && key !== 'prototype' && [value, get, set].includes(referent);
  });
}

/**
 * The name under which a package holds a value, or `undefined`.
 *
 * @example
 * class Shop { open() {} }
 * console.log(findsym(Shop, Shop.prototype.open)); // open
 */
export function findsym(owner: Package | AnyClass, referent: unknown): Key | undefined {
  const [isOwner, expected] = PACKAGE_OR_CLASS;
  if (!isOwner(owner)) throw badTarget({ use: callOf('findsym', findsym) }, expected);
  if (!isObject(referent)) return undefined;
  const pkg = toPackage(owner);
  const declared = valueSubjects(referent).find(
    (subject) => subject.package === pkg && hasSymbol(subject) && declarationsOn(subject).length,
  );
  if (declared || !pkg.knownClass) return declared?.symbol;
  return keyHolding(pkg.knownClass.prototype, referent) ?? keyHolding(pkg.knownClass, referent);
}
