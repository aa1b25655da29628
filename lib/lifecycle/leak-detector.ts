import { warn } from '../core/errors.js';
import { nameOf } from '../core/reflection.js';
import type { DeclarationRecord } from '../core/registry/records.js';
import { unwrap } from '../core/registry/values.js';
import { probableLeak } from './messages.js';

const LEAK_THRESHOLD = 10_000;

function prototypeOf(instance: object): { constructor: { name: unknown } } {
  return Object.getPrototypeOf(unwrap(instance));
}

/** Counts the late instances of each class that wait for their `end`: so many are probably a leak. */
export class LeakDetector {
  /** By prototype. `null` once it has warned. */
  readonly #instances = new WeakMap<object, Set<object> | null>();

  add(declaration: DeclarationRecord): void {
    const { instance } = declaration.subject;
    if (!instance || !declaration.handler.phases.end) return;
    const prototype = prototypeOf(instance);
    const known = this.#instances.get(prototype);
    if (known === null) return;
    const instances = (known ?? new Set<object>()).add(unwrap(instance));
    this.#instances.set(prototype, instances.size < LEAK_THRESHOLD ? instances : null);
    if (instances.size === LEAK_THRESHOLD)
      warn(probableLeak(declaration, nameOf(prototype.constructor)));
  }

  delete({ subject: { instance } }: DeclarationRecord): void {
    if (instance) this.#instances.get(prototypeOf(instance))?.delete(unwrap(instance));
  }
}
