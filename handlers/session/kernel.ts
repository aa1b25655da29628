import { type AnyFunction, init, isCheckOnly } from 'attribute-handlers';
import { count, objectOf } from '../schemas/rules.js';
import { Engine } from './engine.js';
import { LiveSession } from './live-session.js';
import { badArgument, SIGNAL_NAME, unknownSession } from './messages.js';
import { readOptions } from './read-options.js';
import { signalName } from './signals.js';
import type { Kernel, KernelOptions, Session } from './types.js';

const kernelOptions = /* @__PURE__ */ objectOf<KernelOptions>({ maxQueue: count });

export const engines = new WeakMap<Kernel, Engine>();

/** The public `Kernel` for an engine. What is sent through it has `sender` as its sender. */
export function kernelFacade(engine: Engine, sender?: Session): Kernel {
  function find(to: Session | string, callee: AnyFunction): LiveSession {
    const session = typeof to === 'string' ? engine.aliases.get(to) : to;
    if (session instanceof LiveSession && session.belongsTo(engine)) return session;
    throw unknownSession(callee, to, [...engine.aliases.keys()]);
  }
  function post(to: Session | string, event: string, ...args: unknown[]): void {
    find(to, post).post(event, args, sender, post);
  }
  function call(to: Session | string, event: string, ...args: unknown[]): unknown {
    return find(to, call).call(event, args, sender, call);
  }
  function signal(given: string, ...args: unknown[]): number {
    const name = signalName(given);
    if (!name) throw badArgument(signal, SIGNAL_NAME);
    const receivers = ([...engine.sessions] as LiveSession[]).filter((each) =>
      each.handlesSignal(name),
    );
    for (const session of receivers) session.checkRoom(signal);
    for (const session of receivers) session.queueSignal(name, args, sender);
    return receivers.length;
  }
  // Under the `attribute-handlers` command, `init` never settles, and tells the command where
  // loading stopped.
  const run = (): Promise<void> => (isCheckOnly() ? init() : engine.run());

  const facade = { post, call, signal, run };
  engines.set(facade, engine);
  return facade;
}

/**
 * Makes a kernel with sessions and aliases of its own. Wire into it with `{ kernel }`.
 *
 * @example
 * const own = createKernel({ maxQueue: 100 });
 * wireNewSession({ ping: Event()(() => 'pong') }, { kernel: own, alias: 'echo' });
 * console.log(own.call('echo', 'ping')); // pong
 */
export function createKernel(options: KernelOptions = {}): Kernel {
  const { maxQueue = 1_000_000 } = readOptions(createKernel, kernelOptions, options);
  return kernelFacade(new Engine(maxQueue));
}

/**
 * The shared kernel.
 *
 * @example
 * wireNewSession({ say: Event()((_: Context, text: string) => console.log(text)) }, { alias: 'bot' });
 * kernel.post('bot', 'say', 'hello');
 * await kernel.run(); // hello
 */
export const kernel: Kernel = /* @__PURE__ */ createKernel();
