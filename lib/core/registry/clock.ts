import { registry } from './state.js';

/** The source of every order and serial. */
export function tick(): number {
  return ++registry.clock;
}
