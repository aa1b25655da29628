import { Package } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';

/** A promise that the test settles. */
export function gate() {
  const settlers = {};
  const promise = new Promise((open, fail) => Object.assign(settlers, { open, fail }));
  return { ...settlers, wait: () => promise };
}

function after(result, next) {
  return result instanceof Promise ? result.then(next) : next();
}

/** Things that log when they have opened and closed, after the steps `open` and `close` that they are given. */
export function resources(hookOptions = {}) {
  const log = [];
  function openAs(name, { open, close }, signal) {
    return after(open?.(signal), () => {
      log.push(`open ${name}`);
      return () => after(close?.(), () => log.push(`close ${name}`));
    });
  }
  @Package()
  class Resource {
    constructor(
      readonly name,
      readonly steps = {},
    ) {}
    @OnInit(hookOptions) open(signal) {
      return openAs(this.name, this.steps, signal);
    }
  }
  const hook = (name, { open, close, ...options } = {}) =>
    OnInit(options)((signal) => openAs(name, { open, close }, signal));
  return { log, Resource, hook };
}
