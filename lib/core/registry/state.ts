import { shared } from '../global-state.js';
import type { PackageRecord, Subject } from './records.js';

interface RegistryState {
  clock: number;
  /** Keyed by a class's prototype, and also by its decorator metadata. */
  packages: WeakMap<object, PackageRecord>;
  /** The packages that have listed declarations. */
  listed: Set<PackageRecord>;
  byValue: WeakMap<object, Set<Subject>>;
  byInstance: WeakMap<object, Subject[]>;
  scalars: WeakSet<object>;
  /** Maps each proxy or wrapper class to its direct target. */
  wrapped: WeakMap<object, object>;
  /**
   * The package of a class that standard decorators may still be defining: it has metadata but no
   * class yet.
   */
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
