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
 * - `members`: standard decorators have met members, and the class is not known.
 * - `made`: the class is known, and its own decorators are yet to come, if it has any.
 * - `complete`: a class attribute or `@Package()` has been applied.
 * - `abandoned`: a decorator failed, so the class never came to be.
 */
type Stage = 'members' | 'made' | 'complete' | 'abandoned';

export interface InstancePlan {
  /** The declarations on methods that each instance gets a copy of. */
  readonly patterns: DeclarationRecord[];
  /** Plain fields under legacy decorators. */
  readonly fields: Member[];
  /** `@Package()` has given the class a hook at construction. */
  isHooked: boolean;
  /** The first use that needs it, which stands for all in errors. */
  readonly where: Where;
  readonly dispatcher: DispatcherRecord;
}

/** The life of a class while its decorators are applied. */
export class ClassDefinition implements Definition {
  readonly package: PackageRecord;
  readonly group: Group = { order: tick() };
  /** The last stage, once that has been reached. */
  ending: 'complete' | 'abandoned' | undefined;
  applying: Subject | undefined;
  /** What the latest standard decorator was given. */
  context: DecoratorContext | undefined;
  /** The member that was decorated last. Stacked decorators share it. */
  latest: Member | undefined;
  /** Members whose text lists wait until the class and its parents show. */
  readonly waiting: { use: UseRecord; subject: Member }[] = [];
  /** What is to be done for each instance, if anything is. */
  plan: InstancePlan | undefined;
  seesConstructorsBegin = false;
  /** The class's name as it was written, if the plug-in has told it. */
  sourceName: string | undefined;
  earlyInstances: object[] | undefined;

  /** The first use on a member, which stands for the class in errors until that is known. */
  #firstUse: Where | undefined;
  /** The standard decorator that is at work on a member. */
  #activeStandardUse: Where | undefined;

  constructor(pkg: PackageRecord) {
    this.package = pkg;
  }

  get stage(): Stage {
    return this.ending ?? (this.package.knownClass ? 'made' : 'members');
  }

  /** Set while a standard decorator is at work on this subject. */
  contextOf(subject: Subject): DecoratorContext | undefined {
    return this.applying === subject ? this.context : undefined;
  }

  see(use: UseRecord, subject: Member): void {
    this.latest = subject;
    this.#firstUse ??= { use, subject };
  }

  /** Runs a step for a standard decorator, during which the class may not be there to be read. */
  underStandard(where: Where, step: () => void): void {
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

  /** Makes `check` fail with `problem` for as long as that gives one, and the class lasts. */
  demand(
    where: Where,
    dispatcher: DispatcherRecord,
    problem: () => AttributeError | undefined,
  ): void {
    const since = tick();
    const isAlive = (): boolean => this.stage !== 'abandoned' && since > this.package.disposedAt;
    dispatcher.addCheck({ ...where, problem: () => (isAlive() ? problem() : undefined) });
  }

  awaitClass(use: UseRecord, subject: Member): void {
    this.waiting.push({ use, subject });
    this.demand({ use, subject }, sharedDispatcher, () =>
      this.stage === 'complete' ? undefined : unknownClass(this.#firstUse as Where),
    );
  }

  /** The plan for instances. Until `@Package()` has hooked it, `check` fails with `unhooked`. */
  planInstances(
    where: Where,
    dispatcher: DispatcherRecord,
    unhooked: () => AttributeError,
  ): InstancePlan {
    this.plan ??= { patterns: [], fields: [], isHooked: false, where, dispatcher };
    const { plan } = this;
    this.demand(where, dispatcher, () => (plan.isHooked ? undefined : unhooked()));
    return plan;
  }

  complete(): void {
    this.ending = 'complete';
  }

  abandon(): void {
    this.ending = 'abandoned';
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
  if (known && known.ending !== 'abandoned') return known;
  const definition = new ClassDefinition(pkg);
  pkg.definition = definition;
  return definition;
}
