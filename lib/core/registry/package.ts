// Packages: the record for each class or namespace, and the public functions that find or make one.

import { shared } from '../global-state.js';
import { callOf } from '../location.js';
import { badTarget } from '../messages.js';
import { checkOptions, checkValue, FUNCTION, NAME, type Rule } from '../options.js';
import { isPrototype, nameOf } from '../reflection.js';
import type { AnyClass, AnyFunction, Constructor } from '../types/model.js';
import type { AnyAttribute, Package, PackageOptions } from '../types/package.js';
import { ATTRIBUTE, type Branded, METADATA, PACKAGE } from './brands.js';
import { registryHooks } from './hooks.js';
import { OrderedSet } from './ordered-set.js';
import type { AttributeRecord, Definition, PackageRecord, Subject } from './records.js';
import { registry } from './state.js';

/** The attributes that text lists can name in each package. */
const attributesByName = shared(
  'names',
  () => new WeakMap<PackageRecord, Map<string, AttributeRecord[]>>(),
);

/** The attributes installed in a package under this name, the latest first. */
export function installedIn(pkg: PackageRecord, name: string): AttributeRecord[] {
  return attributesByName.get(pkg)?.get(name) ?? [];
}

export function install(pkg: PackageRecord, attribute: AttributeRecord): void {
  const others = installedIn(pkg, attribute.name).filter((other) => other !== attribute);
  attributesByName.set(
    pkg,
    (attributesByName.get(pkg) ?? new Map()).set(attribute.name, [attribute, ...others]),
  );
}

export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

export class RegisteredPackage implements PackageRecord {
  declare label: string | undefined;
  declare readonly namespace: PackageOptions | undefined;
  declare hooks: PackageRecord['hooks'];
  knownClass: Constructor | undefined;
  prototype: object | undefined;
  definition: Definition | undefined;
  readonly subjects = new OrderedSet<Subject>();
  readonly classSubjects: Subject[] = [];
  disposedAt = 0;

  constructor(label?: string, namespace?: PackageOptions) {
    this.label = label;
    this.namespace = namespace;
    this.hooks = namespace;
  }

  get [PACKAGE](): true {
    return true;
  }

  get class(): Constructor | undefined {
    this.definition?.requireClass();
    return this.knownClass;
  }

  get name(): string {
    // Read late: while a class is being defined, some compilers call it by a temporary name.
    return this.label ?? nameOf(this.class as Constructor);
  }

  get parent(): PackageRecord | undefined {
    if (this.namespace) return this.namespace.parent && toPackage(this.namespace.parent);
    const parentPrototype = this.prototype && Object.getPrototypeOf(this.prototype);
    if (!isPrototype(parentPrototype) || parentPrototype === Object.prototype) return undefined;
    return toPackage(parentPrototype.constructor);
  }

  use(...attributes: AnyAttribute[]): this {
    const records = attributes.map((attribute) => (attribute as Branded | undefined)?.[ATTRIBUTE]);
    if (records.includes(undefined)) {
      throw badTarget({ use: callOf('use', this.use) }, 'attributes, without parentheses');
    }
    for (const record of records) install(this, record as AttributeRecord);
    return this;
  }

  mark(code: AnyFunction, ...uses: unknown[]): void {
    registryHooks.mark?.(this, this.mark, code, uses);
  }

  async dispose(): Promise<void> {
    await registryHooks.dispose?.(this);
  }

  /** The name, or `?` while the class is not known: printing never throws. */
  toString(): string {
    try {
      return this.name;
    } catch {
      return '?';
    }
  }

  toJSON(): string {
    return this.toString();
  }

  [INSPECT](): string {
    return `[Package ${this}]`;
  }
}

/**
 * Whether a value is a package. A class is not, although it is taken wherever a package is.
 *
 * @example
 * console.log(isPackage(MAIN), isPackage({})); // true false
 */
export function isPackage(value: unknown): value is Package {
  // Read the brand from the prototype, so that the traps of a wrapped value do not fire.
  return !!value && (Object.getPrototypeOf(value) as Branded | null)?.[PACKAGE] === true;
}

export const PACKAGE_OR_CLASS: Rule = [
  (value) => isPackage(value) || (typeof value === 'function' && !!value.prototype),
  'a package or a class',
];

/** Makes `owner` the package's class, unless it has one. */
export function linkClass(pkg: PackageRecord, owner: AnyClass): void {
  pkg.knownClass ??= owner as unknown as Constructor;
  pkg.prototype ??= owner.prototype;
  if (!registry.packages.has(owner.prototype)) registry.packages.set(owner.prototype, pkg);
  if (registry.unlinked === pkg) registry.unlinked = undefined;
}

export function toPackage(owner: Package | AnyClass): PackageRecord {
  if (typeof owner !== 'function') return owner as PackageRecord;
  const metadata = Object.hasOwn(owner, METADATA) && Reflect.get(owner, METADATA);
  const pkg =
    (metadata && registry.packages.get(metadata)) ||
    (registry.packages.get(owner.prototype) ?? new RegisteredPackage());
  if (!pkg.knownClass) linkClass(pkg, owner);
  return pkg;
}

/** Standard decorators do not tell a member its class, but all of one class share a metadata object. */
export function packageForMetadata(metadata: object): PackageRecord {
  const known = registry.packages.get(metadata);
  if (known) return known;
  const pkg = new RegisteredPackage();
  registry.packages.set(metadata, pkg);
  noteHalfDefined(pkg);
  return pkg;
}

/** Keeps look-ups from caching until the package is linked to its class, or the running code ends. */
export function noteHalfDefined(pkg: PackageRecord): void {
  if (!registry.unlinked) {
    queueMicrotask(() => {
      registry.unlinked = undefined;
    });
  }
  registry.unlinked = pkg;
}

/**
 * Whether a class may be half defined under standard decorators. If so, look-ups must not cache.
 */
export function hasUnlinkedClass(): boolean {
  return !!registry.unlinked;
}

export function packageOfPrototype(prototype: object): PackageRecord | undefined {
  return registry.packages.get(prototype);
}

/** A package and its parents, the nearest first. */
export function lineageOf(pkg: PackageRecord | undefined): PackageRecord[] {
  return pkg ? [pkg, ...lineageOf(pkg.parent)] : [];
}

/**
 * The package of a class. Asking makes the class known.
 *
 * @example
 * class Animal {}
 * class Dog extends Animal {}
 * console.log(packageOf(Dog).parent?.name); // Animal
 */
export function packageOf(owner: AnyClass | Package): Package {
  const [isOwner, expected] = PACKAGE_OR_CLASS;
  if (!isOwner(owner)) throw badTarget({ use: callOf('packageOf', packageOf) }, expected);
  return toPackage(owner);
}

/**
 * Makes a namespace for a module's functions and values. Each call makes a new one.
 *
 * @example
 * const Util = definePackage('My::Util');
 * console.log(Util.name); // My::Util
 */
export function definePackage(name: string, options: PackageOptions = {}): Package {
  const call = callOf('definePackage', definePackage);
  checkValue(call, 'the name', name, NAME);
  checkOptions(call, options, { parent: PACKAGE_OR_CLASS, modify: FUNCTION, fetch: FUNCTION });
  return new RegisteredPackage(name, { ...options });
}

/**
 * The package of plain values that were given none.
 *
 * @example
 * console.log(MAIN.name); // main
 */
export const MAIN: Package = shared('main', () => new RegisteredPackage('main', {}));

/**
 * The package in which every text list looks last.
 *
 * @example
 * const Todo = ATTR({ name: 'Todo', package: UNIVERSAL, phases: [] });
 * console.log(Todo.get(attach([], attrs('Todo(soon)')))); // [ 'soon' ]
 */
export const UNIVERSAL: Package = /* @__PURE__ */ shared(
  'universal',
  () => new RegisteredPackage('UNIVERSAL', {}),
);
