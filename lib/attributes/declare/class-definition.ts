import type { AttributeError } from '../../core/errors.js';
import { classNotYetMade, unknownClass, type Where } from '../../core/messages.js';
import { tick } from '../../core/registry/clock.js';
import { withdrawSubjects } from '../../core/registry/declarations.js';
import type {
  DeclarationRecord,
  Definition,
  DispatcherRecord,
  Group,
  PackageRecord,
  Subject,
  UseRecord,
} from '../../core/registry/records.js';
import { sharedDispatcher } from '../../lifecycle/phases.js';
import type { Member } from './member.js';

/**
 * - `open`: its members are being decorated, and its own decorators are yet to come, if it has any.
 * - `complete`: a class attribute or `@Package()` has been applied.
 * - `abandoned`: a decorator failed, so the class never came to be.
 */
type Stage = 'open' | 'complete' | 'abandoned';

/** What has to be declared for each new instance of a class. */
export interface InstancePlan {
  /** The instance templates: declarations on methods, of which each instance gets a copy. */
  readonly templates: DeclarationRecord[];
  /** Plain fields under legacy decorators. */
  readonly fields: Member[];
  /** Whether `@Package()` has given the class a construction hook. */
  isHooked: boolean;
  /** The first use that needed the plan. Errors about the plan point to this use. */
  readonly where: Where;
}

/** The state of a class while its decorators are applied. */
export class ClassDefinition implements Definition {
  declare readonly package: PackageRecord;
  readonly group: Group = { order: tick() };
  stage: Stage = 'open';
  declare applying: Subject | undefined;
  /** The context that the latest standard decorator was given. */
  declare context?: DecoratorContext;
  /** The member that was decorated last. Stacked decorators share it. */
  declare lastMember: Member | undefined;
  /** Text lists on members, which cannot be resolved until the class and its parents are known. */
  readonly waiting: { use: UseRecord; subject: Member }[] = [];
  /** Set if the class has per-instance declarations. */
  declare plan?: InstancePlan | undefined;
  /** Whether a standard decorator has added the initializer that calls `declareIfUnhooked`. */
  declare hasInitializer?: boolean;
  /** The class's name in the source, if the plug-in has supplied it. */
  declare sourceName: string | undefined;
  declare earlyInstances: object[] | undefined;

  /** The first use on a member. Errors point to this use while the class is unknown. */
  #firstUse: Where | undefined;
  /** The standard decorator that is running on a member. */
  #activeStandardUse: Where | undefined;

  constructor(pkg: PackageRecord) {
    this.package = pkg;
  }

  /** The decorator context, if a standard decorator is running on this subject. */
  contextOf(subject: Subject): DecoratorContext | undefined {
    return this.applying === subject ? this.context : undefined;
  }

  /** Records the member that is being decorated. */
  recordMember(use: UseRecord, subject: Member): void {
    this.lastMember = subject;
    this.#firstUse ??= { use, subject };
  }

  /**
   * Runs a step of a standard member decorator, during which the class may not exist yet. Abandons
   * the class if the step throws.
   */
  inStandardDecorator(where: Where, step: () => void): void {
    this.#activeStandardUse = where;
    try {
      step();
    } catch (error) {
      this.abandon();
      throw error;
    } finally {
      this.#activeStandardUse = undefined;
    }
  }

  /**
   * Makes `check` fail while `problem` returns an error, unless the class is abandoned or disposed.
   */
  deferCheck(
    where: Where,
    dispatcher: DispatcherRecord,
    problem: () => AttributeError | undefined,
  ): void {
    const since = tick();
    const isAlive = (): boolean => this.stage !== 'abandoned' && since > this.package.disposedAt;
    dispatcher.addCheck({ ...where, problem: () => (isAlive() ? problem() : undefined) });
  }

  /** Defers a text list until the class is complete. Until then, `check` fails. */
  awaitClass(use: UseRecord, subject: Member): void {
    this.waiting.push({ use, subject });
    this.deferCheck({ use, subject }, sharedDispatcher, () =>
      this.stage === 'complete' ? undefined : unknownClass(this.#firstUse as Where),
    );
  }

  /**
   * Gets or creates the instance plan. Until `@Package()` hooks it, `check` fails with `unhooked`.
   */
  planInstances(
    where: Where,
    dispatcher: DispatcherRecord,
    unhooked: () => AttributeError,
  ): InstancePlan {
    this.plan ??= { templates: [], fields: [], isHooked: false, where };
    const { plan } = this;
    this.deferCheck(where, dispatcher, () => (plan.isHooked ? undefined : unhooked()));
    return plan;
  }

  abandon(): void {
    this.stage = 'abandoned';
    this.waiting.length = 0;
    this.plan = undefined;
    withdrawSubjects(this.package.subjects.toArray().filter(({ group }) => group === this.group));
  }

  requireClass(): void {
    if (this.#activeStandardUse && this.stage !== 'complete')
      throw classNotYetMade(this.#activeStandardUse);
    if (!this.package.knownClass) throw unknownClass(this.#firstUse as Where);
  }

  requireDeclarations(): void {
    const [first] = this.waiting;
    if (first && first.use.order > this.package.disposedAt) throw unknownClass(first);
  }
}

export function classDefinitionOf(pkg: PackageRecord): ClassDefinition {
  const known = pkg.definition as ClassDefinition | undefined;
  if (known && known.stage !== 'abandoned') return known;
  const definition = new ClassDefinition(pkg);
  pkg.definition = definition;
  return definition;
}
