import { ATTR, type Attribute } from 'attribute-handlers';
import { USE_METHOD } from '../messages.js';
import {
  listOf,
  objectOf,
  pairsIn,
  positive,
  type Rule,
  refined,
  schemaOf,
  text,
  tuple,
} from '../schemas/rules.js';
import { EVENT_NAME, SIGNAL_NAME } from './messages.js';
import { signalName } from './signals.js';

export const START = '_start';
export const STOP = '_stop';
export const DEFAULT = '_default';

/**
 * Defines an attribute without a handler. Wiring looks it up, so a session works before any phase
 * has run.
 */
function defineTag<Args extends unknown[]>(
  name: string,
  rule: Rule<Args>,
): Attribute<'CODE', Args, Args> {
  const attribute = ATTR({
    name,
    types: ['CODE'],
    phases: [],
    data: schemaOf<unknown[]>(rule),
    refuse: ({ kind }) => kind !== 'method' && kind !== 'function' && USE_METHOD,
  });
  return attribute as unknown as Attribute<'CODE', Args, Args>;
}

export function isEventName(name: unknown): name is string {
  return typeof name === 'string' && !['', START, STOP].includes(name);
}

const noArguments = /* @__PURE__ */ tuple<[]>([]);
const eventName = /* @__PURE__ */ refined(text, isEventName, EVENT_NAME);

const signalNames: Rule<[string, ...string[]]> = (args, refuse) => {
  // At least one name is required, so an empty list is checked as `[undefined]`.
  const names = Array.isArray(args) && !args.length ? [undefined] : args;
  return listOf(refined(text, signalName, SIGNAL_NAME))(names, refuse) as [string, ...string[]];
};

const PERL_KEYS = /* @__PURE__ */ new Map([
  ['Interval', 'seconds'],
  ['Name', 'name'],
]);

/** A text list gives `Interval => 2` as a flat list of keys and values. */
function fromPairs(args: unknown): unknown {
  const pairs = Array.isArray(args) && pairsIn(args);
  if (!pairs) return args;
  return [Object.fromEntries(pairs.map(([key, value]) => [PERL_KEYS.get(key) ?? key, value]))];
}

type Schedule = { seconds: number; name?: string | undefined };

const schedule: Rule<[Schedule]> = (args, refuse) => {
  const fields = objectOf<Schedule>({ seconds: positive, name: eventName }, ['seconds']);
  return tuple<[Schedule]>([fields])(fromPairs(args), refuse);
};

/**
 * Runs at once when the session is wired. Queued events wait for it.
 *
 * @example
 * class Bot {
 *   @Start() hello() { console.log('hello'); }
 * }
 * wireNewSession(new Bot()); // hello
 */
export const Start = /* @__PURE__ */ defineTag('Start', noArguments);

/**
 * Runs once, after the session's last event.
 *
 * @example
 * class Bot {
 *   @Stop() bye() { console.log('bye'); }
 * }
 * wireNewSession(new Bot()).stop(); // bye
 */
export const Stop = /* @__PURE__ */ defineTag('Stop', noArguments);

/**
 * Handles the events of these names or, with none, of the method's own name. `_default` gets the
 * events that have no other handler.
 *
 * @example
 * class Bot {
 *   @Event('greet', 'wave') answer({ event }: Context, whom: string) { console.log(event, whom); }
 * }
 * wireNewSession(new Bot()).yield('wave', 'Ada'); // wave Ada
 */
export const Event = /* @__PURE__ */ defineTag('Event', /* @__PURE__ */ listOf(eventName));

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
export const Recurring = /* @__PURE__ */ defineTag('Recurring', schedule);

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
export const SigHandler = /* @__PURE__ */ defineTag('SigHandler', signalNames);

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
export const Catcher = /* @__PURE__ */ defineTag('Catcher', noArguments);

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
export const Reaper = /* @__PURE__ */ defineTag('Reaper', noArguments);
