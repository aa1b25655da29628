import { ATTR, type Placement } from 'attribute-handlers';
import { z } from 'zod';
import { USE_METHOD } from '../messages.js';
import { pairsIn } from '../schemas/pairs.js';
import { EVENT_NAME, SIGNAL_NAME } from './messages.js';
import { signalName } from './signals.js';

export const START = '_start';
export const STOP = '_stop';
export const DEFAULT = '_default';

// They are tags: wiring looks them up, so a session needs no phase to have run.
const TAG = {
  types: ['CODE'],
  phases: [],
  refuse: ({ kind }: Placement): string | false =>
    kind !== 'method' && kind !== 'function' && USE_METHOD,
} as const;

const noArguments = z.tuple([]);
export const eventName = z.string().refine((name) => !['', START, STOP].includes(name), EVENT_NAME);
const signal = z.string().refine(signalName, SIGNAL_NAME);
const schedule = z.strictObject({ seconds: z.number().positive(), name: eventName.optional() });

const PERL_KEYS = new Map([
  ['Interval', 'seconds'],
  ['Name', 'name'],
]);

/** A text list gives `Interval => 2` as a flat list of keys and values. */
function fromPairs(args: [z.input<typeof schedule>]): unknown {
  const pairs = pairsIn(args)?.map(([key, value]) => [PERL_KEYS.get(key) ?? key, value]);
  return pairs ? [Object.fromEntries(pairs)] : args;
}

/**
 * Runs at once when the session is wired. Queued events wait for it.
 *
 * @example
 * class Bot {
 *   @Start() hello() { console.log('hello'); }
 * }
 * wireNewSession(new Bot()); // hello
 */
export const Start = ATTR({ ...TAG, name: 'Start', data: noArguments });

/**
 * Runs once, after the session's last event.
 *
 * @example
 * class Bot {
 *   @Stop() bye() { console.log('bye'); }
 * }
 * wireNewSession(new Bot()).stop(); // bye
 */
export const Stop = ATTR({ ...TAG, name: 'Stop', data: noArguments });

/**
 * Handles the events of these names or, with none, of the method's own name. `_default` takes those
 * that no other handler does.
 *
 * @example
 * class Bot {
 *   @Event('greet', 'wave') answer({ event }: Context, whom: string) { console.log(event, whom); }
 * }
 * wireNewSession(new Bot()).yield('wave', 'Ada'); // wave Ada
 */
export const Event = ATTR({ ...TAG, name: 'Event', data: z.array(eventName) });

/**
 * An event that fires at an interval, until `session.delay(name)` cancels it.
 *
 * @example
 * class Clock {
 *   @Recurring({ seconds: 0.01 }) tick({ session, event }: Context) {
 *     session.delay(event);
 *     console.log('once'); // once
 *   }
 * }
 * wireNewSession(new Clock());
 */
export const Recurring = ATTR({
  ...TAG,
  name: 'Recurring',
  data: z.preprocess(fromPairs, z.tuple([schedule])),
});

/**
 * Handles real signals, and made-up ones from `kernel.signal`.
 *
 * @example
 * class Bot {
 *   @SigHandler('HUP', 'reload') reload({ event }: Context) { console.log(event); }
 * }
 * wireNewSession(new Bot());
 * kernel.signal('reload'); // reload
 */
export const SigHandler = ATTR({ ...TAG, name: 'SigHandler', data: z.tuple([signal], signal) });

/**
 * Gets what a queued handler of the session throws or rejects with.
 *
 * @example
 * class Bot {
 *   @Event() work() { throw 'tired'; }
 *   @Catcher() failed({ event }: Context, error: unknown) { console.log(event, error); }
 * }
 * wireNewSession(new Bot()).yield('work'); // work tired
 */
export const Catcher = ATTR({ ...TAG, name: 'Catcher', data: noArguments });

/**
 * Is told of the end of each child process that was given to `session.watch`.
 *
 * @example
 * const { spawn } = await import('node:child_process');
 * class Parent {
 *   @Reaper() reap(_: Context, { code }: ChildExit) { console.log(code); }
 * }
 * wireNewSession(new Parent()).watch(spawn(process.execPath, ['-e', 'process.exit(3)'])); // 3
 */
export const Reaper = ATTR({ ...TAG, name: 'Reaper', data: noArguments });
