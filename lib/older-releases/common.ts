// What 0.1.0 and 0.2.0 do in the same way.

import { type Release, releases, type SharedClass } from '../copies/meeting-place.js';
import { cutShort } from '../errors/messages.js';
import { warn } from '../errors/warn.js';
import { together } from '../releases/together.js';
import { Twins } from '../releases/twins.js';
import type { OldDispatcher, OldPackage, OldRegistry } from './insides.js';

export function twinsIn(main: OldPackage): Twins<OldPackage> {
  return new Twins(main, (name) => Reflect.construct(main.constructor, [name, {}]));
}

/** Tells the release's package for a class, if it has one, what has become of the class. */
export function settle(
  { packages }: OldRegistry,
  { written, current, name, context }: SharedClass,
): void {
  const pkg = packages.get(context?.metadata ?? written.prototype);
  if (!pkg) return;
  pkg.knownClass = current;
  pkg.label = name ?? pkg.label;
  pkg.prototype ??= written.prototype;
  for (const { prototype } of [written, current]) packages.set(prototype, pkg);
}

export function usesOf(
  brand: symbol,
  { packages }: OldRegistry,
  twins: Twins<OldPackage>,
): Pick<Release, 'isUse' | 'attach'> {
  return {
    isUse: (value) => brand in value,
    // A plain call takes no options, but a use may stand for others, and then sees the subject first.
    attach(value, use, owner, symbol) {
      const record = Reflect.get(use, brand);
      const { expand } = record;
      const itself = { ...record };
      const pkg = packages.get(Reflect.get(owner, 'prototype')) ?? twins.get(owner);
      record.expand = (subject: object, types: unknown) => {
        Object.assign(subject, { package: pkg }, symbol !== undefined && { symbol, named: true });
        return expand ? expand(subject, types) : [itself];
      };
      try {
        return use(value);
      } finally {
        record.expand = expand;
      }
    },
  };
}

export function phasesOf(
  dispatcher: OldDispatcher,
): Pick<Release, 'check' | 'init' | 'end' | 'phase' | 'endNow'> {
  // Its `run` marks and asks only its own dispatcher.
  Object.defineProperty(dispatcher, 'interrupted', {
    get: () => releases.some((release) => release.isInterrupted?.()),
    set() {
      for (const release of releases) release.interrupt?.();
    },
  });
  const { check, init, end } = dispatcher;
  return {
    check,
    init,
    end,
    phase: () => dispatcher.phase,
    endNow() {
      const unfinished = [dispatcher.awaited];
      const steps = dispatcher.endAll();
      let step = steps.next();
      for (; !step.done; step = steps.next()) unfinished.push(dispatcher.awaited);
      for (const error of step.value) {
        console.error(error);
        process.exitCode ||= 1;
      }
      return unfinished.flatMap((each) => each ?? []);
    },
  };
}

/** For a release's own exit hook, which knows nothing of those that have to end before it. */
export function endLaterNow({ generation }: Release): void {
  const unfinished = together.endNow(releases.filter((each) => each.generation > generation));
  if (unfinished.length) warn(cutShort(unfinished));
}
