import { type AnyFunction, isCheckOnly } from 'attribute-handlers';
import { count, nonEmptyText, objectOf, satisfying } from '../schemas/rules.js';
import { START } from './attributes.js';
import type { Engine } from './engine.js';
import { handlerTablesOf, inlineStatesOf } from './handler-tables.js';
import { engines, kernel, kernelFacade } from './kernel.js';
import { LiveSession } from './live-session.js';
import { aliasTaken, badArgument } from './messages.js';
import { readOptions } from './read-options.js';
import type { Kernel, Session, SessionOptions } from './types.js';

const sessionOptions = /* @__PURE__ */ objectOf<SessionOptions>({
  maxQueue: count,
  alias: nonEmptyText,
  kernel: /* @__PURE__ */ satisfying(
    (value) => engines.has(value as Kernel),
    'Expected one from createKernel()',
  ),
});

/**
 * Makes a session of an object's or a package's handlers, and runs its `Start`.
 *
 * @example
 * class Bot {
 *   @Start() hello({ session }: Context) { console.log(session.alias); }
 * }
 * wireNewSession(new Bot(), { alias: 'bot' }); // bot
 */
export function wireNewSession(source: object, options: SessionOptions = {}): Session {
  const data = readOptions(wireNewSession, sessionOptions, options);
  const handlers = handlerTablesOf(source, wireNewSession);
  const engine = engines.get(data.kernel ?? kernel) as Engine;
  const { alias, maxQueue = engine.maxQueue } = data;
  if (alias && engine.aliases.has(alias)) throw aliasTaken(wireNewSession, alias);

  const label = alias ? `Session '${alias}'` : 'The session';
  const kernelFor = (sender: Session): Kernel => kernelFacade(engine, sender);
  const session = new LiveSession({ engine, handlers, alias, label, maxQueue, kernelFor });
  engine.add(session);
  session.wire(handlers, wireNewSession);
  const start = handlers.events.get(START);
  if (start && !isCheckOnly()) session.start(start);
  return session;
}

/**
 * Adds a mixin's handlers, all but `Start` and `Stop`, to a session.
 *
 * @example
 * const session = wireNewSession({ work: Event()(() => Promise.reject('tired')) });
 * wireCurrentSession(session, { log: Catcher()((_: Context, error: unknown) => console.log(error)) });
 * session.yield('work'); // tired
 */
export function wireCurrentSession(session: Session, mixin: object): void {
  if (!(session instanceof LiveSession)) {
    throw badArgument(wireCurrentSession, 'Pass a session, and then the mixin');
  }
  session.wire(handlerTablesOf(mixin, wireCurrentSession), wireCurrentSession);
}

/**
 * The handlers by event name, with `Start` as `_start` and `Stop` as `_stop`. Methods come bound.
 * Wiring the result, or a spread of it, makes the same session as wiring the source.
 *
 * @example
 * class Bot {
 *   @Start() hello() {}
 *   @Event('greet', 'wave') answer() {}
 * }
 * console.log(Object.keys(inlineStates(new Bot()))); // [ '_start', 'greet', 'wave' ]
 */
export function inlineStates(source: object): Record<string, AnyFunction> {
  return inlineStatesOf(source, inlineStates);
}
