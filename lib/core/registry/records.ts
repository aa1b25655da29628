// `registry/` stores packages, subjects and declarations. It imports only from `core/`, and calls
// higher layers through `hooks.ts`. A use is an attribute with its arguments, a subject is what
// attributes are put on, and a declaration is one use on one subject.
//
// These are its records. Loaded copies of the library pass them to each other, so they have no
// private members and are never told apart with `instanceof`.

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
  /** Whether the handler has a phase after `declare`. */
  isDispatched: boolean;
  /**
   * Whether methods can take the fast path: the handler accepts every method, is repeatable, and
   * runs neither in `declare` nor for each instance.
   */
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
  /** See `utils/before-check.ts`. */
  beforeCheck: ((event: AttributeEvent, owner: object) => void) | undefined;
  /**
   * Set for a handler from `wrap`. On an accessor it applies to the slot, whatever the initial
   * value.
   */
  wraps?: boolean;
  /** Set for a handler from `around`, which takes no `accessor`. */
  isAround?: boolean;
  /** Set for a handler from `wrap` with `lazy`. Called once for each accessor whose lowest use it handles. */
  lazy?(member: Subject, access: Access): LazyAccessor;
  /** Set for a handler from `wrap`. Called once an accessor is defined, under standard decorators. */
  refuseIfBypassed?(declaration: DeclarationRecord, owner: object, probe: AccessorProbe): void;
}

/** Tells whether a read of an accessor, through all its decorators, gets to our getter. */
export interface AccessorProbe {
  readonly ourGetter: unknown;
  readonly access: Access;
  /** While this is true, our getter notes the read, and no wrap sees it. */
  isReading?: boolean;
  hasReachedOurs?: boolean;
}

/** Reads and writes a field's own storage, past any box. */
export interface Access {
  get(owner: object): unknown;
  set(owner: object, value: unknown): void;
}

/** Each owner's subject for one accessor. Reads and writes go to the box that is the subject's value. */
export interface SubjectByOwner {
  get(owner: object): Subject | undefined;
  set(owner: object, subject: Subject): void;
}

export interface LazyAccessor {
  readonly subjectByOwner: SubjectByOwner;
  /** Declares an instance's accessor without running its handlers. Returns `false` if they cannot wait. */
  declare(owner: object, initial: unknown): boolean;
}

export interface AttributeRecord {
  name: string;
  /** The function that users hold. */
  facade: AnyAttribute;
  handlers: Partial<Record<AnyType, HandlerRecord>>;
  /** The handler for all its types, if there is just one. */
  only?: HandlerRecord | undefined;
  /**
   * Incremented when a declaration on a class or member is added or removed, to invalidate look-up
   * caches.
   */
  revision: number;
  /** Whether an instance may have declarations that its class has not. */
  onInstances?: boolean;
  /**
   * Set for an `enforced` attribute. It holds the `order` of each use that the running code has made
   * and not yet applied.
   */
  unappliedGuards?: Set<number>;
}

interface UseBase extends Origin {
  /**
   * When the use was evaluated. That is source order on every compiler; application order is not.
   */
  order: number;
}

export interface AttributeUse extends UseBase {
  attribute: AttributeRecord;
  /** The arguments; for a use from a text list, a function that reads them. */
  args: unknown[] | ((raw: boolean) => unknown[]);
  data: unknown;
  /** What the handler's `order` option gives for this data. */
  rank: number;
  /** What the handler's `concurrent` option gives for this data. */
  isConcurrent?: boolean;
  /** The handler that `data` was made for. */
  parsedFor: HandlerRecord | undefined;
  /**
   * For a text list: a use of the next attribute of this name in the packages searched. It takes
   * the types that this attribute does not handle.
   */
  fallback?: AttributeUse | undefined;
  /** For a use on a parameter, the parameter's position. */
  index?: number;
  expand?: undefined;
}

/** A use that expands to zero or more other uses: a text list, `@Package()` or `@ATTR()`. */
export interface Directive extends UseBase {
  expand(subject: Subject, types: AnyType[]): AttributeUse[];
  /** On a class, this runs before the members' text lists are looked up. */
  beforeLists?(pkg: PackageRecord): void;
  /** When true, a directive on a member waits until the class is complete. */
  needsClass?: boolean;
  /**
   * Whether the directive treats a get/set pair in this package as a getter, rather than as a
   * field.
   */
  isForCode?(pkg: PackageRecord): boolean;
}

export type UseRecord = AttributeUse | Directive;

/** Keeps the subjects of one class, or of one plain value, together in dispatch order. */
export interface Group {
  order: number;
}

/** What attributes are put on. */
export interface Subject extends Placement {
  package: PackageRecord;
  instance?: object | undefined;
  /** The last value seen. For a field it is the box, and for a `FIELD` nothing. */
  value: unknown;
  /**
   * The head of a linked list of declarations, which is smaller than an array. See
   * `declarationsOn`.
   */
  newest: DeclarationRecord | undefined;
  group: Group;
  order: number;
  /** Whether the subject is in its package's `subjects`. */
  isListed: boolean;
  /** Set by a guard. Throws if this wrap, put around the subject's function, would get past the guard. */
  refuseAbove?: (wrap: DeclarationRecord) => void;
  /** True while a `declare` handler runs for this subject. */
  declaring?: boolean;
  /** True for a plain value that was given a symbol. */
  named?: boolean;
  /**
   * Overrides `event.replace` for a subject that only its adapter can replace, such as a field, or
   * that cannot be replaced.
   */
  replace?(declaration: DeclarationRecord, value: unknown): void;
  /** For a class: takes back what its `declare` handlers have done to its prototype. */
  undo?(): void;
  /** Set for an instance's accessor until its `declare` handlers, which `lazy` has put off, have run. */
  lazySlot?: { activate(): void } | undefined;
}

export interface DeclarationRecord extends Where {
  /** Parsed for `handler`. */
  readonly use: AttributeUse;
  readonly subject: Subject;
  readonly type: AnyType;
  readonly handler: HandlerRecord;
  /** When the declaration was registered. 0 before that, and after it is removed. */
  serial: number;
  /** The previous declaration on the same subject. */
  older: DeclarationRecord | undefined;
  /** When true, the declaration has passed `check`, which does not run for it again. */
  isChecked: boolean;
  /** The batch in which the declaration waits for `check` or `init`, or has failed. */
  batch: object | undefined;
  state?: Record<string, unknown> | undefined;
  scope?: ScopeRecord;
}

/** The part of a scope that is visible outside `lifecycle/`. */
export interface ScopeRecord {
  readonly dispatcher: DispatcherRecord;
  readonly declarations: Set<DeclarationRecord>;
  /** Of one value's or instance's declarations, takes those for its dispatcher. Returns the rest. */
  adopt(declarations: DeclarationRecord[]): DeclarationRecord[];
}

export interface PackageRecord extends Package {
  readonly parent: PackageRecord | undefined;
  /** Set for a namespace, and only for one. */
  readonly namespace: PackageOptions | undefined;
  label: string | undefined;
  hooks: Pick<PackageOptions, 'modify' | 'fetch'> | undefined;
  knownClass: Constructor | undefined;
  /** The prototype of the class as written, before any decorator replaced the class. */
  prototype: object | undefined;
  /** Set for a class that has been decorated. */
  definition: Definition | undefined;
  readonly subjects: OrderedSet<Subject>;
  /** The subjects of the class itself, one for each decorator or call. */
  readonly classSubjects: Subject[];
  /** Declarations with a serial up to this number have been disposed of. */
  disposedAt: number;
  /** The declarations of `enforced` attributes on the class and its members. */
  guards?: DeclarationRecord[];
  /** How many guards the program had when the class was last found to obey its parents' guards. */
  obeysGuardsAt?: number;
}

/**
 * The part of `ClassDefinition` that layers below `attributes/` use. The class may be half defined.
 */
export interface Definition {
  /**
   * The instances that static initializers made before the class's decorators ran, as reported by
   * the plug-in.
   */
  earlyInstances: object[] | undefined;
  /**
   * The subject whose decorator is running. The compiler has not yet installed that member or
   * class. A class is noted here only under standard decorators.
   */
  readonly applying: Subject | undefined;
  /** The member that was decorated last. */
  readonly lastMember: Subject | undefined;
  /** Throws if the class cannot be read yet. */
  requireClass(): void;
  /** Throws if some of the class's declarations still wait for `@Package()`. */
  requireDeclarations(): void;
}

/** A problem that `check` reports unless it has been fixed by then. */
export interface DeferredCheck extends Where {
  problem(): AttributeError | undefined;
}

/** A dispatcher's declarations that no package lists. */
export interface UnlistedDeclarations {
  add(declarations: DeclarationRecord[]): void;
  heldIn(pkg: PackageRecord): DeclarationRecord[];
}

export interface DispatcherRecord extends Omit<Dispatcher, 'reset'> {
  /**
   * Adds a declaration of a class or an instance. If it has missed phases, it catches up in a
   * microtask. `ofInstance` has all of that instance's declarations.
   */
  addSoon(declaration: DeclarationRecord, ofInstance?: DeclarationRecord[]): void;
  /** Adds the declarations of a value. If they have missed phases, they catch up at once. */
  addAtOnce(declarations: DeclarationRecord[]): void;
  addCheck(check: DeferredCheck): void;
  /** Ends and forgets these declarations. Gives a report for each phase that failed. */
  release(declarations: DeclarationRecord[]): Promise<AttributeError[]>;
  /** Like `release`, but finishes before newer declarations start, and prints its errors. */
  releaseFirst(declarations: DeclarationRecord[]): void;
  readonly unlisted: UnlistedDeclarations;
}
