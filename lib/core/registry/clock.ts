import { registry } from './state.js';

/** The next value of the counter from which every `order` and `serial` is taken. */
export function tick(): number {
  return ++registry.clock;
}
