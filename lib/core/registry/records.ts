// The shapes that the registry keeps. Loaded copies of the library pass them to each other,
// so they hold no private members and are never told apart with `instanceof`.

import type { AttributeError } from '../errors.js';
import type { Origin } from '../location.js';
import type { Where } from '../messages.js';
import type { AttributeEvent, Placement } from '../types/event.js';
import type { AnyType, Constructor, Dispatcher, Phase } from '../types/model.js';
import type { AnyAttribute, Package, PackageOptions } from '../types/package.js';
import type { Schema } from '../types/schema.js';
import type { OrderedSet } from './ordered-set.js';

export interface HandlerRecord {
  run(event: AttributeEvent, declaration: DeclarationRecord): unknown;
  phases: Record<Phase, boolean>;
  /** It has a phase after `declare`. */
  isDispatched: boolean;
  /** It takes any method as it is: it can refuse none, and runs neither in `declare` nor for each instance. */
  isSimple: boolean;
  raw: boolean;
  perInstance: boolean;
  schema: Schema | undefined;
  repeatable: boolean;
  inherited: boolean;
  listed: boolean;
  timeout: number | ((data: never) => number | undefined) | undefined;
  order: number | ((data: never) => number | undefined) | undefined;
  concurrent: boolean | ((data: never) => boolean | undefined) | undefined;
  refuse: ((placement: never) => string | false | undefined) | undefined;
  dispatcher: DispatcherRecord;
  /** It comes from `wrap`. On an accessor it takes the slot, whatever the slot holds at first. */
  wraps?: boolean;
}

export interface AttributeRecord {
  name: string;
  /** The function that users hold. */
  facade: AnyAttribute;
  handlers: Partial<Record<AnyType, HandlerRecord>>;
  /** The handler for all its types, if there is just one. */
  only: HandlerRecord | undefined;
  /** Goes up when a declaration on a class or its member comes or goes. */
  revision: number;
  /** Whether an instance may have declarations that its class has not. */
  onInstances: boolean;
}

interface UseBase extends Origin {
  /** When it was evaluated. That is source order on every compiler; application order is not. */
  order: number;
}

export interface AttributeUse extends UseBase {
  attribute: AttributeRecord;
  /** The arguments; for a use from a text list, a function that reads them. */
  args: unknown[] | ((raw: boolean) => unknown[]);
  data: unknown;
  /** What the handler's `order` option gives for this data. */
  rank: number;
  /** What its `concurrent` option gives. */
  isConcurrent?: boolean;
  /** The handler that `data` was made for. */
  parsedFor: HandlerRecord | undefined;
  /** The same name further up a text list's packages, for the types that this attribute lacks. */
  fallback?: AttributeUse | undefined;
  /** Set if it is on this parameter of its subject. */
  index?: number;
  expand?: undefined;
}

/** A use that stands for other uses, or for none: a text list, `@Package()` or `@ATTR()`. */
export interface Directive extends UseBase {
  expand(subject: Subject, types: AnyType[]): AttributeUse[];
  /** On a class, this runs before the members' text lists are looked up. */
  beforeLists?(pkg: PackageRecord): void;
  /** On a member, it has to wait until the class is complete. */
  needsClass?: boolean;
  /** Whether it takes a get/set pair in this package for a getter, rather than for a field. */
  isForCode?(pkg: PackageRecord): boolean;
}

export type UseRecord = AttributeUse | Directive;

/** The subjects of one class, or one plain value: they stay together in dispatch order. */
export interface Group {
  order: number;
}

/** What attributes are put on. */
export interface Subject extends Placement {
  package: PackageRecord;
  instance?: object | undefined;
  /** The last value seen. For a field it is the box, and for a `FIELD` nothing. */
  value: unknown;
  /** The head of a chain, which costs less memory than an array. `declarationsOn` lists them. */
  newest: DeclarationRecord | undefined;
  group: Group;
  order: number;
  /** Whether its package holds it. */
  isListed: boolean;
  /** Its `declare` handler is running. */
  declaring?: boolean;
  /** A plain value that was given a symbol. */
  named?: boolean;
  /** Takes over `replace` for a subject that only its adapter can replace, such as a field, or that cannot be replaced. */
  replace?(declaration: DeclarationRecord, value: unknown): void;
}

export interface DeclarationRecord extends Where {
  /** Parsed for `handler`. */
  readonly use: AttributeUse;
  readonly subject: Subject;
  readonly type: AnyType;
  readonly handler: HandlerRecord;
  /** When it was made. 0 once it is withdrawn. */
  serial: number;
  /** The declaration before it on the same subject. */
  older: DeclarationRecord | undefined;
  /** `check` has passed it, and does not run for it again. */
  isChecked: boolean;
  /** The dispatcher's batch in which it waits for `check` or `init`, or has failed. */
  batch: object | undefined;
  state?: Record<string, unknown>;
  scope?: ScopeRecord;
}

/** What the floors below the dispatcher know of a scope. */
export interface ScopeRecord {
  readonly dispatcher: DispatcherRecord;
  readonly declarations: Set<DeclarationRecord>;
  /** Takes the declarations of one value or instance. Returns whether they are still going to start. */
  adopt(declarations: DeclarationRecord[]): boolean;
}

export interface PackageRecord extends Package {
  readonly parent: PackageRecord | undefined;
  /** Set for a namespace, and only for one. */
  readonly namespace: PackageOptions | undefined;
  label: string | undefined;
  hooks: Pick<PackageOptions, 'modify' | 'fetch'> | undefined;
  knownClass: Constructor | undefined;
  /** Of the class as written, before any decorator replaced it. */
  prototype: object | undefined;
  /** Set for a class that has been decorated. */
  definition: Definition | undefined;
  readonly subjects: OrderedSet<Subject>;
  /** The subjects of the class itself, one for each decorator or call. */
  readonly classSubjects: Subject[];
  /** Declarations up to this serial are forgotten. */
  disposedAt: number;
}

/** What the floors below the adapters ask of a class that may still be under definition. */
export interface Definition {
  /** What the static initializers made before the class's decorators ran, if the plug-in has told it. */
  earlyInstances: object[] | undefined;
  /** The subject whose decorator is running. The compiler has not yet put that member or class in its place. */
  readonly applying: Subject | undefined;
  /** The member that was decorated last. */
  readonly latest: Subject | undefined;
  /** Throws if the class cannot be read yet. */
  requireClass(): void;
  /** Throws if some of its declarations still wait for `@Package()`. */
  requireDeclarations(): void;
}

/** A fault that `check` reports unless it has been mended by then. */
export interface DeferredCheck extends Where {
  problem(): AttributeError | undefined;
}

/** A dispatcher's declarations that no package lists. */
export interface UnlistedDeclarations {
  add(declarations: DeclarationRecord[]): void;
  heldIn(pkg: PackageRecord): DeclarationRecord[];
}

export interface DispatcherRecord extends Omit<Dispatcher, 'reset'> {
  /** Declarations of a class, which catch up in a microtask if they are late. */
  addSoon(declaration: DeclarationRecord): void;
  /** Declarations of a value, which catch up at once if they are late. */
  addAtOnce(declarations: DeclarationRecord[]): void;
  addCheck(check: DeferredCheck): void;
  /** Ends and forgets these declarations. Gives a report for each phase that failed. */
  release(declarations: DeclarationRecord[]): Promise<AttributeError[]>;
  /** The same, ahead of whatever is declared meanwhile. An error is printed. */
  releaseFirst(declarations: DeclarationRecord[]): void;
  readonly unlisted: UnlistedDeclarations;
}
