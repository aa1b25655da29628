import { unwrap } from '../../registry/values.js';
import type { Constructor } from '../../types/model.js';
import { ObjectProxy } from './object-proxy.js';
import { Tree } from './tree.js';

function isPlainData(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  const isPlain = !prototype || prototype === Object.prototype || prototype === Array.prototype;
  return isPlain && Object.isExtensible(value);
}

/** The tree of an object or a function. */
export class ValueTree extends Tree {
  createProxy(target: object, maker?: Constructor): object {
    const { traps, settings } = this;
    const real = unwrap(target);
    const addsNothing = !settings.deep && settings.self !== 'real' && !traps.call && !traps.mutate;
    // Where a layer would have nothing to do, the user's traps are the handler, at no extra cost.
    const isDirect = typeof target === 'function' || (addsNothing && isPlainData(real));
    const proxy = isDirect ? new Proxy(target, traps) : new ObjectProxy(this, target, maker).proxy;
    this.proxies.set(target, proxy);
    if (real !== target) this.stacked.set(real, proxy);
    return this.tie(proxy, target);
  }
}

/** The tree of a slot. What the slot holds has trees of its own. */
export class SlotTree extends ValueTree {
  override lift(value: unknown): unknown {
    return value;
  }
}
