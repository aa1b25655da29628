// An array or collection may hold an object raw or as any of its proxies. A search has to find each
// of these forms.

import { shared } from '../../core/global-state.js';
import { targetOf, unwrap } from '../../core/registry/values.js';
import type { Key } from '../../core/types/model.js';
import { isObject } from '../../core/utils/guards.js';
import type { MethodOwner } from './method-owner.js';
import { type Family, layersOf, ties, unwrapIncoming } from './ties.js';

/** For each container that has been searched: the proxies that it holds or held, by real object. */
const proxyIndexes = /* @__PURE__ */ shared(
  'stored forms',
  () => new WeakMap<object, WeakMap<object, Set<object>>>(),
);

function addToIndex(index: WeakMap<object, Set<object>>, element: unknown): void {
  if (!targetOf(element)) return;
  const real = unwrap(element as object);
  index.set(real, (index.get(real) ?? new Set()).add(element as object));
}

/** Adds a written element to the container's index, so that only the first search has to scan. */
export function noteStored(container: object, element: unknown): void {
  const index = proxyIndexes.get(container);
  if (index) addToIndex(index, element);
}

function proxyIndexFor(container: object): WeakMap<object, Set<object>> {
  const known = proxyIndexes.get(container);
  if (known) return known;
  const index = new WeakMap();
  // A weak collection cannot be iterated.
  const elements = Array.isArray(container) ? container : (container as Set<unknown>).keys?.();
  for (const element of elements ?? []) addToIndex(index, element);
  proxyIndexes.set(container, index);
  return index;
}

/** The forms in which a real container may hold this object. */
function formsIn(container: object, sought: object, family: Family): Set<unknown> {
  const layers = layersOf(sought);
  const own = layers.flatMap((layer) => family.memberFor(layer) ?? []).map(({ proxy }) => proxy);
  return new Set([...layers, ...own, ...(proxyIndexFor(container).get(unwrap(sought)) ?? [])]);
}

/** The form in which a collection holds a key or, for a new key, would store it. */
export function storedKey({ family, target, proxy }: MethodOwner, key: object): unknown {
  const real = unwrap(target) as Set<unknown>;
  for (const form of formsIn(real, key, family)) {
    if (real.has(form)) return form;
  }
  const families = layersOf(proxy).flatMap((layer) => ties.get(layer)?.family ?? []);
  return families.reduce((value: unknown, each) => unwrapIncoming(each, value), key);
}

/** Does `includes`, `indexOf` or `lastIndexOf` on the real array, at nearly its own speed. */
export function searchArray(
  { family, target }: MethodOwner,
  key: Key,
  [sought, ...rest]: unknown[],
): unknown {
  const real = unwrap(target) as unknown[];
  const method = Reflect.get(Array.prototype, key);
  if (!isObject(sought)) return method.call(real, sought, ...rest);
  const results = [...formsIn(real, sought, family)].map((form) =>
    method.call(real, form, ...rest),
  );
  if (key === 'includes') return results.includes(true);
  const positions = results.filter((position) => position >= 0);
  if (!positions.length) return -1;
  return key === 'indexOf' ? Math.min(...positions) : Math.max(...positions);
}
