import { shared } from '../global-state.js';
import type { PackageRecord, Subject } from './records.js';

interface RegistryState {
  clock: number;
  /** By a class's prototype, and by its decorator metadata. */
  packages: WeakMap<object, PackageRecord>;
  /** The packages that have listed declarations. */
  listed: Set<PackageRecord>;
  byValue: WeakMap<object, Set<Subject>>;
  byInstance: WeakMap<object, Subject[]>;
  scalars: WeakSet<object>;
  /** From a proxy to the value directly beneath it. */
  wrapped: WeakMap<object, object>;
  /** A class may be under standard decorators right now, not yet linked to its metadata. */
  unlinked?: PackageRecord | undefined;
}

export const registry: RegistryState = shared('registry', () => ({
  clock: 0,
  packages: new WeakMap(),
  listed: new Set(),
  byValue: new WeakMap(),
  byInstance: new WeakMap(),
  scalars: new WeakSet(),
  wrapped: new WeakMap(),
}));
