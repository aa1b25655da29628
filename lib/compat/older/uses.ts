// Lets other releases apply the uses of 0.1.0 and 0.2.0. A browser bundle includes this file only
// if the program uses `attach` or a similar function.

import { type Release, releases } from '../../core/release-registry.js';
import { MirrorPackages } from '../mirror-packages.js';
import {
  host,
  type OldPackage,
  type OldRegistry,
  V01_STATE,
  type V01State,
  V02_STATE,
  type V02State,
} from './internals.js';

/**
 * Gives an old release `main`, `isUse` and `attach`. Returns the mirror packages that its `attach`
 * declares in.
 */
function addUses(
  release: Release,
  brand: string,
  main: OldPackage,
  { packages }: OldRegistry,
): MirrorPackages<OldPackage> {
  const USE = Symbol.for(brand);
  const mirrors = new MirrorPackages(main, (name) =>
    Reflect.construct(main.constructor, [name, {}]),
  );
  release.main = main;
  release.isUse = (value) => USE in value;
  // The old release's `attach` is not reachable, and calling a use takes no package or symbol. But
  // a use's `expand` function gets the subject before anything is declared, so a temporary `expand`
  // sets both.
  release.attach = (value, use, owner, symbol) => {
    const record = Reflect.get(use, USE);
    const { expand } = record;
    const originalRecord = { ...record };
    const pkg = packages.get(Reflect.get(owner, 'prototype')) ?? mirrors.get(owner);
    record.expand = (subject: object, types: unknown) => {
      Object.assign(subject, { package: pkg });
      if (symbol !== undefined) Object.assign(subject, { symbol, named: true });
      return expand ? expand(subject, types) : [originalRecord];
    };
    try {
      return use(value);
    } finally {
      record.expand = expand;
    }
  };
  return mirrors;
}

export function addV01Uses(release: Release, state: V01State): void {
  addUses(release, 'attribute-handlers.use', state.main, state);
}

export function addV02Uses(release: Release, state: V02State): MirrorPackages<OldPackage> {
  return addUses(release, 'attribute-handlers.use.2', state.main, state.registry);
}

/**
 * The browser build registers the old releases without `attach`. This adds `attach` when it is
 * first needed.
 */
export function addMissingUses(): void {
  for (const release of releases) {
    if (release.attach) continue;
    if (release.generation === 1) addV01Uses(release, host[V01_STATE] as V01State);
    if (release.generation === 2) addV02Uses(release, host[V02_STATE] as V02State);
  }
}
