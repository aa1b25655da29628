import { type AttributeEvent, type Scalar, type Traps, unwrap, wrap } from 'attribute-handlers';
import { z } from 'zod';
import { isData } from './changes/kinds.js';
import type { Root } from './changes/paths.js';
import type { Change, Tell } from './changes/watch-traps.js';
import { WATCH_TRAPS, watched } from './changes/watch-traps.js';
import { functionArgument } from './schemas/arguments.js';

type Listener = (change: Change, event: AttributeEvent) => unknown;

/** What the events about one slot and about its contents have in common. */
interface SlotState {
  /** The event that was given for each object which the slot has held. */
  events?: WeakMap<object, AttributeEvent>;
}

function slotTraps(event: AttributeEvent<'SCALAR'>, listener: Listener): Traps<Scalar> {
  const slot = unwrap(event.referent);
  const events = new WeakMap<object, AttributeEvent>();
  (event.state as SlotState).events = events;
  const root: Root<Tell> = watched.addRoot(
    (change) => listener(change, events.get(root.real.value as object) ?? event),
    slot.value,
  );
  return {
    get(target, key) {
      const value = Reflect.get(target, key);
      // A wrap beneath this one may give what no write has put there.
      if (key === 'value' && isData(value)) watched.setRoot(root, value);
      return value;
    },
    set(target, key, given) {
      const previous = slot.value;
      if (!Reflect.set(target, key, given)) return false;
      const { value } = slot;
      watched.setRoot(root, value);
      if (!Object.is(unwrap(value), unwrap(previous)))
        listener({ path: [], value, previous }, event);
      return true;
    },
  };
}

/**
 * Calls the listener after each change to the value, or to anything inside it.
 *
 * @example
 * const settings = Watch(({ path, value }) => console.log(path, value))({ db: { port: 1 } });
 * settings.db.port = 2; // [ 'db', 'port' ] 2
 */
export const Watch = wrap(
  {
    name: 'Watch',
    types: ['VAR', 'CLASS'],
    deep: true,
    shared: true,
    data: z.tuple([functionArgument<Listener>()]),
  },
  (event): Traps => {
    const [listener] = event.data;
    if (event.type === 'SCALAR') return slotTraps(event, listener);
    const { events } = event.state as SlotState;
    if (events) events.set(unwrap(event.referent), event);
    else watched.keepRoot((change) => listener(change, event), event.referent);
    return WATCH_TRAPS;
  },
);
