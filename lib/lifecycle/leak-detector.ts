import { warn } from '../core/errors.js';
import { nameOf } from '../core/reflection.js';
import type { DeclarationRecord } from '../core/registry/records.js';
import { unwrap } from '../core/registry/values.js';
import { probableLeak } from './messages.js';

const LEAK_THRESHOLD = 10_000;

function prototypeOf(instance: object): { constructor: { name: unknown } } {
  return Object.getPrototypeOf(unwrap(instance));
}

/** Counts each class's late instances that wait for their `end`, and warns once if they look like a leak. */
export class LeakDetector {
  /** The instances by prototype, or `null` once their class has had its warning. */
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
