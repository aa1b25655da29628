import type { SharedClass } from '../copies/meeting-place.js';
import type { OldRegistry } from './insides.js';

/** Tells the release's package for a class, if it has one, what has become of the class. */
export function settle(registry: OldRegistry, shared: SharedClass): void {
  const { prototype } = shared.written;
  const pkg = registry.packages.get(shared.context?.metadata ?? prototype);
  if (!pkg) return;
  pkg.knownClass = shared.current;
  pkg.label = shared.name ?? pkg.label;
  pkg.prototype ??= prototype;
  registry.packages.set(prototype, pkg);
  registry.packages.set(shared.current.prototype, pkg);
}
