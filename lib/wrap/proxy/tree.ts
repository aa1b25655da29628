import type { DeclarationRecord } from '../../registry/records.js';
import { beneath, isPrototype, putInFront } from '../../registry/values.js';
import type { AnyFunction } from '../../types/model.js';
import type { Traps } from '../traps.js';
import type { Tie } from './ties.js';
import { ties } from './ties.js';

export interface WrapSettings {
  deep: boolean;
  self: 'proxy' | 'real' | undefined;
}

/** The proxies that share one traps object: that of a value and, with `deep`, of all inside it. */
export abstract class Tree implements Tie {
  readonly proxies = new WeakMap<object, object>();
  /** By the real object, where another wrap lies between it and this one. */
  readonly stacked = new WeakMap<object, object>();
  readonly #callbacks = new WeakMap<object, AnyFunction>();

  constructor(
    readonly declaration: DeclarationRecord,
    readonly traps: Traps,
    readonly settings: WrapSettings,
  ) {}

  abstract createProxy(target: object): object;

  /** Records that `proxy` stands for `target`, for `unwrap`, `tied` and look-ups. */
  tie<Proxy extends object>(proxy: Proxy, target: object): Proxy {
    putInFront(proxy, target);
    ties.set(proxy, this);
    return proxy;
  }

  /** A value on its way in: a proxy of this tree is stored as the object it stands for. */
  lower(value: unknown): unknown {
    if (typeof value !== 'object' && typeof value !== 'function') return value;
    return ties.get(value as object) === this ? beneath(value) : value;
  }

  /** A value on its way out of `parent`. */
  lift(value: unknown, parent: object, key?: unknown): unknown {
    if (typeof value !== 'object' || !value) return value;
    const known = this.proxies.get(value);
    if (!this.settings.deep) return known ?? value;
    if (known) {
      this.traps.nested?.(value, parent, key);
      return known;
    }
    if (isPrototype(value)) return value;
    // A proxy gets inside by way of a fresh container, as in `list = [...list]`.
    const layer = layerOf(this.declaration, value);
    const target = layer ? (beneath(layer) as object) : value;
    this.traps.nested?.(target, parent, key);
    if (layer && ties.get(layer) === this) return value;
    return this.proxies.get(target) ?? this.createProxy(target);
  }

  /** A callback whose arguments are lifted. Always the same one, so that it can be removed again. */
  liftingCallback(callback: AnyFunction, parent: object): AnyFunction {
    const lifted = (value: unknown): unknown => this.lift(value, parent);
    const lifting =
      this.#callbacks.get(callback) ??
      new Proxy(callback, {
        apply: (code, self, args) => Reflect.apply(code, lifted(self), args.map(lifted)),
      });
    this.#callbacks.set(callback, lifting);
    return this.tie(lifting, callback);
  }
}

/** The layer of `value` that this declaration made, if it made one. */
export function layerOf(declaration: DeclarationRecord, value: object): object | undefined {
  if (ties.get(value)?.declaration === declaration) return value;
  const inner = beneath(value);
  return inner && layerOf(declaration, inner);
}
