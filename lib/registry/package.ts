import type { AttributeError } from '../errors/attribute-error.js';
import {
  badTarget,
  classNotYetMade,
  phaseFailed,
  unknownClass,
  type Where,
} from '../errors/messages.js';
import { callOf } from '../location/call-of.js';
import type { Rule } from '../options/rules.js';
import { checkOptions, checkValue, FUNCTION, NAME } from '../options/rules.js';
import type {
  AnyAttribute,
  AnyClass,
  Constructor,
  Key,
  Package,
  PackageOptions,
} from '../types/model.js';
import type {
  AttributeRecord,
  DeclarationRecord,
  DispatcherRecord,
  Group,
  PackageRecord,
  Subject,
} from './records.js';
import { ATTRIBUTE, type Branded, METADATA, PACKAGE, state } from './state.js';
import { sweep } from './subjects.js';
import { isPrototype, nameOf } from './values.js';

export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

export class RegisteredPackage implements PackageRecord {
  label: string | undefined;
  readonly namespace: PackageOptions | undefined;
  knownClass: Constructor | undefined;
  prototype: object | undefined;
  complete = false;
  unborn = false;
  readonly group: Group = { order: ++state.clock };
  first: PackageRecord['first'];
  latest: PackageRecord['latest'];
  decorating: Subject | undefined;
  subjects: Subject[] = [];
  readonly classSubjects: Subject[] = [];
  readonly members = new Map<Key | undefined, Subject[]>();
  indexed = 0;
  unresolved: DeclarationRecord[] = [];
  readonly names = new Map<string, AttributeRecord[]>();
  readonly dispatchers = new Set<DispatcherRecord>();
  disposedAt = 0;

  constructor(label?: string, namespace?: PackageOptions) {
    this.label = label;
    this.namespace = namespace;
  }

  get [PACKAGE](): true {
    return true;
  }

  get class(): Constructor | undefined {
    // A package that has no class yet was made by a member's decorator, so there is a latest one.
    if (this.unborn) throw classNotYetMade(this.latest as Where);
    if (!this.knownClass && !this.namespace) throw unknownClass(this.first as Where);
    return this.knownClass;
  }

  get name(): string {
    // Read late: while a class is being defined, some compilers call it by a temporary name.
    return this.label ?? nameOf(this.class as Constructor);
  }

  get parent(): PackageRecord | undefined {
    if (this.namespace) return this.namespace.parent && toPackage(this.namespace.parent);
    const above = this.prototype && Object.getPrototypeOf(this.prototype);
    if (!isPrototype(above) || above === Object.prototype) return undefined;
    return toPackage(above.constructor);
  }

  use(...attributes: AnyAttribute[]): this {
    const records = attributes.map((attribute) => (attribute as Branded | undefined)?.[ATTRIBUTE]);
    if (records.includes(undefined)) {
      throw badTarget({ use: callOf('use', this.use) }, 'attributes, without parentheses');
    }
    for (const record of records) install(this, record as AttributeRecord);
    return this;
  }

  async dispose(): Promise<void> {
    const cutoff = state.clock;
    const isOwn = ({ subject, serial }: DeclarationRecord): boolean =>
      subject.package === this && serial <= cutoff;
    const errors: AttributeError[] = [];
    for (const dispatcher of this.dispatchers) {
      await dispatcher.release(isOwn).catch((error) => errors.push(...error.errors));
    }
    this.disposedAt = Math.max(this.disposedAt, cutoff);
    sweep(this);
    if (errors.length) throw phaseFailed('end', errors);
  }

  /** The name, or `?` while the class is not known: printing never throws. */
  toString(): string {
    return this.label ?? (this.knownClass && !this.unborn ? this.name : '?');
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
  // Asked of the prototype, so that the traps of a wrapped value see nothing.
  return !!value && (Object.getPrototypeOf(value) as Branded | null)?.[PACKAGE] === true;
}

export const PACKAGE_OR_CLASS: Rule = [
  (value) => isPackage(value) || (typeof value === 'function' && !!value.prototype),
  'a package or a class',
];

export function install(pkg: PackageRecord, attribute: AttributeRecord): void {
  const others = pkg.names.get(attribute.name)?.filter((other) => other !== attribute);
  pkg.names.set(attribute.name, [attribute, ...(others ?? [])]);
}

/** Makes `owner` the package's class, unless it has one. */
export function adopt(pkg: PackageRecord, owner: AnyClass): void {
  pkg.knownClass ??= owner as unknown as Constructor;
  pkg.prototype ??= owner.prototype;
  if (!state.packages.has(owner.prototype)) state.packages.set(owner.prototype, pkg);
  if (state.defining === pkg) state.defining = undefined;
}

export function toPackage(owner: Package | AnyClass): PackageRecord {
  if (typeof owner !== 'function') return owner as PackageRecord;
  const metadata = Object.hasOwn(owner, METADATA) && Reflect.get(owner, METADATA);
  const pkg =
    (metadata && state.packages.get(metadata)) ||
    (state.packages.get(owner.prototype) ?? new RegisteredPackage());
  if (!pkg.knownClass) adopt(pkg, owner);
  return pkg;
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

state.main ??= new RegisteredPackage('main', {});

/**
 * The package of plain values that were given none.
 *
 * @example
 * console.log(MAIN.name); // main
 */
export const MAIN: Package = state.main;
