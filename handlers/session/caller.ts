import { isThenable } from '../../lib/core/utils/guards.js';
import type { Job } from './engine.js';
import type { State } from './find-handlers.js';
import type { Kernel, Session } from './types.js';

/** A promise that never rejects, if the work is not done yet. */
export type Pending = PromiseLike<unknown> | undefined;

interface Owner {
  kernel: Kernel;
  session: Session;
  catchers(): State[];
  /** For an error that no catcher took. */
  fail(state: State, event: string, error: unknown): void;
}

/** Calls a session's handlers, and sees that their errors reach someone. */
export class Caller {
  constructor(private readonly owner: Owner) {}

  invoke(state: State, event: string, args: unknown[], sender: Session | undefined): unknown {
    const { kernel, session } = this.owner;
    return state.code.call(state.self, { kernel, session, event, sender }, ...args);
  }

  attempt(job: Job): Pending {
    return job.context.runInAsyncScope(() => this.#attempt(job));
  }

  #attempt({ state, event, args, sender }: Job): Pending {
    if (!state) return undefined;
    try {
      const result = this.invoke(state, event, args, sender);
      return isThenable(result) ? this.guard(result, state, event) : undefined;
    } catch (error) {
      return this.#recover(state, event, error);
    }
  }

  guard(result: PromiseLike<unknown>, state: State, event: string): Promise<unknown> {
    return Promise.resolve(result).catch((error) => this.#recover(state, event, error));
  }

  /** Hands an error to each catcher in turn, before the session's next event. */
  #recover(failed: State, event: string, error: unknown): Pending {
    const catchers = this.owner.catchers();
    if (!catchers.length) this.owner.fail(failed, event, error);
    let pending: Pending;
    for (const catcher of catchers) {
      const tell = (): Pending => this.#tell(catcher, event, error);
      pending = pending ? pending.then(tell) : tell();
    }
    return pending;
  }

  #tell(catcher: State, event: string, error: unknown): Pending {
    const fail = (thrown: unknown): undefined => void this.owner.fail(catcher, event, thrown);
    try {
      const result = this.invoke(catcher, event, [error], undefined);
      return isThenable(result) ? Promise.resolve(result).catch(fail) : undefined;
    } catch (thrown) {
      return fail(thrown);
    }
  }
}
