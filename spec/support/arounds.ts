import { around } from 'attribute-handlers';

/** An attribute that notes each call as "label symbol", and makes it. */
export function tracer(options = {}) {
  const calls = [];
  const Traced = around({ name: 'Traced', ...options }, ({ proceed, symbol, data }) => {
    calls.push([...data, String(symbol)].join(' '));
    return proceed();
  });
  return { Traced, calls };
}

/** Another library's class decorator, which calls `act` with the class. */
export function onClass(act) {
  return (owner) => void act(owner);
}
