// The two catch-all hooks of a package: `modify` and `fetch`.

import { handlerFailed } from '../../core/error-reports.js';
import { shared } from '../../core/global-state.js';
import type { Origin } from '../../core/location.js';
import { lateReplace, type Where } from '../../core/messages.js';
import { lineageOf } from '../../core/registry/package.js';
import type { PackageRecord, Subject } from '../../core/registry/records.js';
import { currentCode } from '../../core/registry/referent.js';
import { isField, subjectsSharingValue } from '../../core/registry/subjects.js';
import { reftype, unwrap } from '../../core/registry/values.js';
import type { Declaration } from '../../core/types/event.js';
import type { ReferentType, Scalar } from '../../core/types/model.js';
import type { AttributeItem, PackageOptions } from '../../core/types/package.js';
import { MAX_RANGE_VALUES } from './limits.js';
import { readLiterals } from './literals.js';
import { badHookResult } from './messages.js';

/** The package in which each subject's text list was looked up. */
export const lookupPackages = /* @__PURE__ */ shared(
  'text list packages',
  () => new WeakMap<Subject, PackageRecord>(),
);

export function lookupPackageOf(subject: Subject): PackageRecord {
  return lookupPackages.get(subject) ?? subject.package;
}

function typeAndReferentOf(subject: Subject): [type: ReferentType, referent: unknown] {
  if (!isField(subject)) return [reftype(subject.value) as ReferentType, currentCode(subject)];
  if (!subject.value) return ['FIELD', undefined];
  const content = (subject.value as Scalar).value;
  const type = reftype(content);
  return type === 'ARRAY' || type === 'HASH' ? [type, content] : ['SCALAR', subject.value];
}

const firstReferents = /* @__PURE__ */ shared(
  'hooked referents',
  () => new WeakMap<Subject, [ReferentType, unknown]>(),
);

/**
 * A `modify` hook typically stores its items under the referent, for `fetch` to look up. So both
 * hooks always get the referent of the first call, unwrapped, even if it has been replaced since.
 */
function referentForHooks(subject: Subject): [type: ReferentType, referent: unknown] {
  const [type, referent] = typeAndReferentOf(subject);
  const known = subjectsSharingValue(subject)
    .map((peer) => firstReferents.get(peer))
    .find(Boolean);
  const seen = known ?? [type, unwrap(referent)];
  firstReferents.set(subject, seen);
  return seen;
}

export function nearestHooksWith(
  name: 'modify' | 'fetch',
  pkg: PackageRecord,
): PackageOptions | undefined {
  return lineageOf(pkg).find(({ hooks }) => hooks?.[name])?.hooks;
}

/** Calls the nearest hook of this name. `undefined` if there is none. */
function callHook(
  name: 'modify' | 'fetch',
  pkg: PackageRecord,
  where: Where & { subject: Subject },
  items: AttributeItem[],
): AttributeItem[] | undefined {
  const hooks = nearestHooksWith(name, pkg);
  if (!hooks) return undefined;
  const [type, referent] = referentForHooks(where.subject);
  let result: unknown;
  try {
    result =
      name === 'modify' ? hooks.modify?.(type, referent, items) : hooks.fetch?.(type, referent);
  } catch (cause) {
    throw handlerFailed(where, 'declare', cause);
  }
  if (Array.isArray(result) && result.every((item) => typeof item?.name === 'string')) {
    return result;
  }
  throw badHookResult(where, name);
}

/** Offers `modify` the items that no handler took, and returns the items that it rejects too. */
export function offerToModify(
  pkg: PackageRecord,
  use: Origin,
  subject: Subject,
  items: AttributeItem[],
): AttributeItem[] {
  return callHook('modify', pkg, { use, subject }, items) ?? items;
}

/** What `fetch` adds to a look-up, in the shape of declarations. */
export function fetchDeclarations(call: Origin, subject: Subject): Declaration[] {
  const items = callHook('fetch', lookupPackageOf(subject), { use: call, subject }, []) ?? [];
  const [type, referent] = typeAndReferentOf(subject);
  const replace = (): never => {
    throw lateReplace({ use: call, subject });
  };
  return items.map(({ name, text = '' }) => {
    const fetched = {
      package: subject.package,
      symbol: subject.symbol,
      referent,
      name,
      data: readLiterals(call, text, { left: MAX_RANGE_VALUES }),
      attribute: undefined,
      type,
      replace,
      kind: subject.kind,
      instance: subject.instance,
      static: subject.static,
      private: subject.private,
      file: undefined,
      line: undefined,
    };
    return fetched as Declaration;
  });
}
