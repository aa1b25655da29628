// lazy/ is the option `lazy`. An instance's declarations are registered at `new` as usual, so that
// look-ups, their caches and `dispose` treat them like any others. What is put off is the costly
// part: the box, the `declare` handlers that call the factories, and the proxies.

import { prepare, wrapHandlerOf } from '../../attributes/declare/declare.js';
import type { Field, Member } from '../../attributes/declare/member.js';
import { requireGuardsOfInstance } from '../../attributes/enforced.js';
import { shared } from '../../core/global-state.js';
import { register } from '../../core/registry/declarations.js';
import { registryHooks } from '../../core/registry/hooks.js';
import type { Access, AttributeUse, LazyAccessor, Subject } from '../../core/registry/records.js';
import { addToInstance, createSubject } from '../../core/registry/subjects.js';
import { unwrap } from '../../core/registry/values.js';
import { isObject } from '../../core/utils/guards.js';
import { createPrivateTable } from '../../core/utils/private-table.js';
import { running } from '../../lifecycle/running.js';
import { LazySlot } from './lazy-slot.js';

/** Each real instance's subjects that are not in the registry's `byInstance` yet. */
const unindexed = /* @__PURE__ */ shared(
  'lazy subjects',
  createPrivateTable<Subject[] | undefined>,
);

function indexInstance(real: object): void {
  const subjects = unindexed.get(real);
  if (!subjects) return;
  unindexed.set(real, undefined);
  for (const subject of subjects) addToInstance(real, subject);
}

function indexLater(subject: Subject, real: object): void {
  // A spread or a `push` would leave spare room in each instance's array.
  unindexed.set(real, unindexed.get(real)?.concat(subject) ?? [subject]);
}

/** Whether the use's handler is lazy. A forbidden repeat cannot wait either, since `new` has to throw. */
function canWait(use: AttributeUse, position: number, uses: AttributeUse[]): boolean {
  const handler = wrapHandlerOf(use);
  if (!handler?.lazy) return false;
  if (handler.repeatable) return true;
  return uses.findIndex(({ attribute }) => attribute === use.attribute) === position;
}

export function createLazyAccessor(member: Member, access: Access): LazyAccessor {
  const field = member.field as Field;
  const subjectByOwner = createPrivateTable<Subject>();
  registryHooks.indexInstance = indexInstance;

  /** Does what `instantiateField` does, less the handlers. */
  function declare(owner: object, initial: unknown): boolean {
    // An object may change through another holder at any time. A scope has to get whatever the
    // factories declare before it starts.
    if (isObject(initial) || running.frame?.scope) return false;
    if (field.initial || !field.uses.every(canWait)) return false;

    requireGuardsOfInstance(owner);
    const subject = createSubject(member.package, member, undefined);
    subject.instance = owner;
    const declarations = field.uses.map((use) => prepare(subject, use, ['SCALAR']));
    subject.lazySlot = new LazySlot(access, subject, initial, declarations);
    subject.value = subject.lazySlot;
    subjectByOwner.set(owner, subject);
    indexLater(subject, unwrap(owner));
    for (const declaration of declarations) register(declaration);
    return true;
  }

  return { subjectByOwner, declare };
}
