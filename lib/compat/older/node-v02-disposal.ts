// Makes the `dispose` of 0.2.0 and that of the other releases reach each other's declarations.

import { targetOf, unwrap } from '../../core/registry/values.js';
import { type Release, releasesExcept } from '../../core/release-registry.js';
import { runInSequence } from '../coordinate.js';
import { disposalInAll } from '../coordinate-in-node.js';
import type { V02Declaration, V02Package, V02State, V02Subject } from './internals.js';

const PACKAGE = Symbol.for('attribute-handlers.package.2');

function plainSubjects(state: V02State, value: object): V02Subject[] {
  const inner = targetOf(value);
  // A subject whose value is no longer `inner` has been wrapped since, and belongs to that proxy.
  const ofInner = inner ? plainSubjects(state, inner).filter((each) => each.value === inner) : [];
  const own = [...(state.registry.byValue.get(value) ?? [])];
  return [...ofInner, ...own.filter(({ kind }) => kind === 'function' || kind === 'value')];
}

function subjectsOf(state: V02State, target: object): V02Subject[] {
  const ofInstance = state.registry.byInstance.get(unwrap(target)) ?? [];
  return [...plainSubjects(state, target), ...ofInstance];
}

function chainFrom(declaration: V02Declaration | undefined): V02Declaration[] {
  return declaration ? [declaration, ...chainFrom(declaration.older)] : [];
}

async function disposeSubjects(state: V02State, subjects: V02Subject[]): Promise<void> {
  const declarations = subjects.flatMap(({ newest }) => chainFrom(newest));
  const dispatchers = new Set(declarations.map(({ handler }) => handler.dispatcher));
  try {
    await runInSequence('end', [...dispatchers], (dispatcher) => dispatcher.release(declarations));
  } finally {
    for (const declaration of declarations) declaration.serial = 0;
    // 0.2.0 forgets subjects only when it disposes of a package, so pass it a fake package of these
    // subjects.
    await state['registry hooks'].dispose({ subjects: { toArray: () => subjects } });
  }
}

export function disposalIn(state: V02State, target: object): (() => Promise<void>) | undefined {
  const isPackage = Object.getPrototypeOf(Object(target))?.[PACKAGE];
  const prototype = typeof target === 'function' && target.prototype;
  const pkg = isPackage ? (target as V02Package) : state.registry.packages.get(prototype);
  if (pkg && (isPackage || pkg.subjects.size || pkg.disposedAt)) {
    return () => state['registry hooks'].dispose(pkg);
  }
  const subjects = subjectsOf(state, target);
  return subjects.length ? () => disposeSubjects(state, subjects) : undefined;
}

/**
 * The `dispose` of 0.2.0 has no hook. So we make it find an extra, fake declaration on its target.
 * Releasing that declaration disposes of the target in the other releases.
 */
export function shareDisposalsOf(state: V02State, release: Release): void {
  function fakeDeclaration(
    target: object,
    subject: object,
    onRelease?: () => void,
  ): V02Declaration {
    const dispatcher = {
      async release() {
        onRelease?.();
        await disposalInAll(target, releasesExcept(release))?.();
      },
      // Hot reload already calls each release directly.
      releaseFirst() {},
    };
    const handler = { isDispatched: true, dispatcher };
    return { serial: Number.POSITIVE_INFINITY, subject, handler } as V02Declaration;
  }

  const { dispatchers, disposed } = state;
  const heldIn = (pkg: V02Package): unknown =>
    fakeDeclaration(pkg.knownClass ?? pkg, { package: pkg });
  const holder = { unlisted: { heldIn } };
  const get = dispatchers.get.bind(dispatchers);
  dispatchers.get = (pkg) => (get(pkg) ?? new Set()).add(holder);

  if (!disposed) return;
  const add = disposed.add.bind(disposed);
  disposed.add = (target) => {
    const subject = subjectsOf(state, target).find(({ newest }) => newest);
    const oldest = chainFrom(subject?.newest).pop();
    // The fake declaration is linked in as the oldest, so that it is released first. It unlinks
    // itself before any other code can see it.
    if (subject && oldest) {
      oldest.older = fakeDeclaration(target, subject, () => {
        oldest.older = undefined;
      });
    }
    return add(target);
  };
}
