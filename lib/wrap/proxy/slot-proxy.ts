// The handlers for the proxy of a slot: an accessor's or a `scalar()` box. Both hide the key `then`
// from the `get` trap. `await` asks every object for it, and a trap would take that for a read.

import type { Key } from '../../core/types/model.js';
import { CompactHolder } from '../slot-holder.js';
import type { Traps } from '../traps.js';
import { createForwarder, type Forwarder } from './fast-handler.js';
import { isOrWraps } from './methods.js';
import { ObjectProxy } from './object-proxy.js';

/** Does not wrap the slot's content, because `DeclarationWrapper` has done that. */
export class SlotProxy extends ObjectProxy {
  override wrapOutgoing(value: unknown): unknown {
    return value;
  }

  override get(shadow: object, key: Key, receiver: unknown): unknown {
    if (key === 'then') return Reflect.get(this.target, key, receiver);
    return super.get(shadow, key, this.#ownReceiver(key, receiver));
  }

  override set(shadow: object, key: Key, value: unknown, receiver: unknown): boolean {
    return super.set(shadow, key, value, this.#ownReceiver(key, receiver));
  }

  /** A compact holder cannot be found from a program's own proxy around this one. */
  #ownReceiver(key: Key, receiver: unknown): unknown {
    if (receiver === this.proxy || key !== 'value' || !CompactHolder.is(this.target))
      return receiver;
    return isOrWraps(receiver, this.proxy) ? receiver : this.proxy;
  }
}

function get(this: Forwarder<Traps>, target: object, key: Key, receiver: unknown): unknown {
  const traps = this.inner;
  if (key === 'then' || !traps.get) return Reflect.get(target, key, receiver);
  return traps.get(target, key, receiver);
}

function set(
  this: Forwarder<Traps>,
  target: object,
  key: Key,
  value: unknown,
  receiver: unknown,
): boolean {
  const traps = this.inner;
  if (!traps.set) return Reflect.set(target, key, value, receiver);
  return traps.set(target, key, value, receiver);
}

/** For a slot that needs no `SlotProxy`: a handler that otherwise acts as the traps themselves would. */
export function bareSlotHandler(traps: Traps): ProxyHandler<object> {
  return traps.get ? createForwarder(traps, get, set) : traps;
}
