import { type Attribute, type AttributeEvent, type Traps, wrap } from 'attribute-handlers';
import type { AnyListener, Change } from './changes/reports.js';
import { WATCH_TRAPS, watched } from './changes/watch-traps.js';
import { WatchedSlot } from './changes/watched-slot.js';
import { callback, flag, objectOf, schemaOf, tuple } from './schemas/rules.js';

type Listener = (change: Change, event: AttributeEvent) => unknown;
type GroupListener = (changes: Change[], event: AttributeEvent) => unknown;
type Options = { grouped?: boolean | undefined };
type Plain = Attribute<'ARRAY' | 'CLASS' | 'HASH' | 'SCALAR', [Listener], [Listener]>;

/** The form without options comes last, because `Parameters` and inference go by the last one. */
type WatchAttribute = ((listener: GroupListener, options: { grouped: true }) => ReturnType<Plain>) &
  ((
    listener: Listener,
    options: { grouped?: false | undefined } | undefined,
  ) => ReturnType<Plain>) &
  Plain;

/** The `event.state` that the event for a slot shares with the events for the slot's contents. */
interface SlotState {
  slot?: WatchedSlot;
}

/**
 * Calls the listener after each change to the value, or to anything inside it. With
 * `{ grouped: true }`, it gets one list of changes for each write, built-in method or `batch`.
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
    lazy: true,
    data: /* @__PURE__ */ schemaOf(
      /* @__PURE__ */ tuple<[AnyListener, Options?]>(
        [callback, /* @__PURE__ */ objectOf<Options>({ grouped: flag })],
        1,
      ),
    ),
  },
  (event, order?: number): Traps => {
    const [listener, options] = event.data;
    const isGrouped = !!options?.grouped;
    const state = event.state as SlotState;
    if (event.type === 'SCALAR') {
      state.slot = new WatchedSlot(event, listener, isGrouped, order);
      return state.slot;
    }
    if (state.slot) state.slot.addEvent(event);
    else watched.pinRoot({ listener, isGrouped, contentEvent: () => event }, event.referent, order);
    return WATCH_TRAPS;
  },
) as unknown as WatchAttribute;
