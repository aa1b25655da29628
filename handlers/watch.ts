import { type Traps, wrap } from 'attribute-handlers';
import { WATCH_TRAPS, watched } from './changes/watch-traps.js';
import { type Listener, WatchedSlot } from './changes/watched-slot.js';
import { callback, takes } from './schemas/rules.js';

/** The `event.state` that the event for a slot shares with the events for the slot's contents. */
interface SlotState {
  slot?: WatchedSlot;
}

/**
 * Calls the listener after each change to the value, or to anything inside it.
 *
 * @example
 * const settings = Watch(({ path, value }) => console.log(path, value))({ db: { port: 1 } });
 * settings.db.port = 2; // [ 'db', 'port' ] 2
 */
export const Watch = /* @__PURE__ */ wrap(
  {
    name: 'Watch',
    types: ['VAR', 'CLASS'],
    deep: true,
    shared: true,
    data: /* @__PURE__ */ takes<[Listener]>(callback),
  },
  (event): Traps => {
    const [listener] = event.data;
    const state = event.state as SlotState;
    if (event.type === 'SCALAR') {
      state.slot = new WatchedSlot(event, listener);
      return state.slot;
    }
    if (state.slot) state.slot.addEvent(event);
    else watched.pinRoot({ notify: (change) => listener(change, event) }, event.referent);
    return WATCH_TRAPS;
  },
);
