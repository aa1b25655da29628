import { EventEmitter } from 'node:events';
import { Event, kernel, wireNewSession } from 'attribute-handlers/session';
import Emittery from 'emittery';
import { measure } from './measure.js';

const IN_FLIGHT = 100;

const variants = {
  async ours(count) {
    let [sent, handled] = [0, 0];
    const ping = Event()(({ session }, step) => {
      handled += step;
      if (sent++ < count) session.yield('ping', 1);
    });
    const session = wireNewSession({ ping });
    for (; sent < IN_FLIGHT; sent++) session.yield('ping', 1);
    await kernel.run();
    return handled;
  },
  async emittery(count) {
    let handled = 0;
    const emitter = new Emittery();
    emitter.on('ping', (step) => {
      handled += step;
    });
    const lane = async () => {
      for (let n = 0; n < count / IN_FLIGHT; n++) await emitter.emit('ping', 1);
    };
    await Promise.all(Array.from({ length: IN_FLIGHT }, lane));
    return handled;
  },
  node(count) {
    let handled = 0;
    const emitter = new EventEmitter().on('ping', (step) => {
      handled += step;
    });
    for (let n = 0; n < count; n++) emitter.emit('ping', 1);
    return handled;
  },
};

await measure(1_000_000, variants[process.argv[2]]);
