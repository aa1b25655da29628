import { isThenable } from '../../lib/core/utils/guards.js';
import type { Job } from './engine.js';
import type { Handler } from './find-handlers.js';
import type { Kernel, Session } from './types.js';

/** A promise for unfinished work, or `undefined` if the work is done. The promise never rejects. */
export type Pending = PromiseLike<unknown> | undefined;

interface Owner {
  kernel: Kernel;
  session: Session;
  catchers(): Handler[];
  /** For an error that no catcher took. */
  fail(handler: Handler, event: string, error: unknown): void;
}

/**
 * Calls a session's handlers. Errors from jobs go to the catchers or, without any, fail the
 * session.
 */
export class Invoker {
  constructor(private readonly owner: Owner) {}

  invoke(handler: Handler, event: string, args: unknown[], sender: Session | undefined): unknown {
    const { kernel, session } = this.owner;
    return handler.code.call(handler.self, { kernel, session, event, sender }, ...args);
  }

  runJob(job: Job): Pending {
    return job.context.runInAsyncScope(() => this.#runJob(job));
  }

  #runJob({ handler, event, args, sender }: Job): Pending {
    if (!handler) return undefined;
    try {
      const result = this.invoke(handler, event, args, sender);
      return isThenable(result) ? this.guard(result, handler, event) : undefined;
    } catch (error) {
      return this.#recover(handler, event, error);
    }
  }

  /** Sends a rejection of a handler's promise to the catchers. */
  guard(result: PromiseLike<unknown>, handler: Handler, event: string): Promise<unknown> {
    return Promise.resolve(result).catch((error) => this.#recover(handler, event, error));
  }

  /** Hands an error to each catcher in turn, before the session's next event. */
  #recover(failed: Handler, event: string, error: unknown): Pending {
    const catchers = this.owner.catchers();
    if (!catchers.length) this.owner.fail(failed, event, error);
    let pending: Pending;
    for (const catcher of catchers) {
      const callCatcher = (): Pending => this.#callCatcher(catcher, event, error);
      pending = pending ? pending.then(callCatcher) : callCatcher();
    }
    return pending;
  }

  #callCatcher(catcher: Handler, event: string, error: unknown): Pending {
    const fail = (thrown: unknown): undefined => void this.owner.fail(catcher, event, thrown);
    try {
      const result = this.invoke(catcher, event, [error], undefined);
      return isThenable(result) ? Promise.resolve(result).catch(fail) : undefined;
    } catch (thrown) {
      return fail(thrown);
    }
  }
}
