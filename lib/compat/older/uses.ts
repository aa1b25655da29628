// Lets other releases apply the uses of 0.1.0 and 0.2.0. A page has this only with `attach` and its like.

import { type Release, releases } from '../../core/release-registry.js';
import { MirrorPackages } from '../mirror-packages.js';
import {
  FIRST,
  type FirstState,
  host,
  type OldPackage,
  type OldRegistry,
  SECOND,
  type SecondState,
} from './internals.js';

/** Returns the packages in which the uses land. */
function addUses(
  release: Release,
  brand: string,
  main: OldPackage,
  { packages }: OldRegistry,
): MirrorPackages<OldPackage> {
  const USE = Symbol.for(brand);
  const twins = new MirrorPackages(main, (name) => Reflect.construct(main.constructor, [name, {}]));
  release.main = main;
  release.isUse = (value) => USE in value;
  // Their `attach` is out of reach, and calling the use takes no package or symbol. But a use may have
  // an `expand` function, which gets the subject before anything is declared, so one is lent to it.
  release.attach = (value, use, owner, symbol) => {
    const record = Reflect.get(use, USE);
    const { expand } = record;
    const itself = { ...record };
    const pkg = packages.get(Reflect.get(owner, 'prototype')) ?? twins.get(owner);
    record.expand = (subject: object, types: unknown) => {
      Object.assign(subject, { package: pkg });
      if (symbol !== undefined) Object.assign(subject, { symbol, named: true });
      return expand ? expand(subject, types) : [itself];
    };
    try {
      return use(value);
    } finally {
      record.expand = expand;
    }
  };
  return twins;
}

export function addFirstUses(release: Release, state: FirstState): void {
  addUses(release, 'attribute-handlers.use', state.main, state);
}

export function addSecondUses(release: Release, state: SecondState): MirrorPackages<OldPackage> {
  return addUses(release, 'attribute-handlers.use.2', state.main, state.registry);
}

/** The browser build brings the older releases without `attach`, and adds it here once that is needed. */
export function addMissingUses(): void {
  for (const release of releases) {
    if (release.attach) continue;
    if (release.generation === 1) addFirstUses(release, host[FIRST] as FirstState);
    if (release.generation === 2) addSecondUses(release, host[SECOND] as SecondState);
  }
}
