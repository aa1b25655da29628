// An accessor keeps its value in private state. The guarded ones are listed here, so that what they
// hold can be found without calling a getter, which may be the program's own.

import { type AttributeEvent, unwrap } from 'attribute-handlers';
import { isNonFunctionObject } from '../../lib/core/utils/guards.js';
import { shared } from './shared.js';

export interface GuardedAccessor {
  readonly owner: object;
  readonly key: PropertyKey;
  /** Has the accessor's real value. Its slot keeps that up to date. */
  readonly held: { readonly value: unknown };
}

const listed = /* @__PURE__ */ shared('guarded accessors', () => ({
  all: new WeakSet<object>(),
  byOwner: new WeakMap<object, GuardedAccessor[]>(),
}));

/** `undefined` unless the slot is a public accessor of an instance. */
export function accessorFor(
  event: AttributeEvent,
  held: GuardedAccessor['held'],
): GuardedAccessor | undefined {
  const owner = unwrap(event.instance);
  if (event.kind !== 'accessor' || event.private || !isNonFunctionObject(owner)) return undefined;
  return { owner, key: event.symbol, held };
}

export function isListedAccessor(value: unknown): value is GuardedAccessor {
  return typeof value === 'object' && listed.all.has(value as object);
}

/** The guarded accessors of a real object that have ever held an object. */
export function accessorsOf(real: object): GuardedAccessor[] {
  return listed.byOwner.get(real) ?? [];
}

export function listAccessor(accessor: GuardedAccessor): void {
  if (listed.all.has(accessor)) return;
  listed.all.add(accessor);
  listed.byOwner.set(accessor.owner, [...accessorsOf(accessor.owner), accessor]);
}
