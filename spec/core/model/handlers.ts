// The handlers of a program: each does what its plan says, and notes its run in the history.
import { NEVER } from './history.js';

export class Handlers {
  /** Each lets one waiting handler go on. */
  gates = [];
  /** Each frees a handler from a call that it awaits, so that a deadlock can be cleared up. */
  #escapes = [];
  #isRetired = false;
  #world;

  constructor(world) {
    this.#world = world;
  }

  /** Frees those that await a call, and keeps all from making further ones. */
  retire() {
    this.#isRetired = true;
    for (const free of this.#escapes) free();
  }

  /**
   * A run's signal tells when the program's end gives up on it, unless it has aborted already.
   * Such a run may have been given up on at any time after that end was called.
   */
  noteDoubtfulRuns() {
    const { history } = this.#world;
    const endings = history.scopeEndings();
    for (const run of history.runs.filter(({ thing, phase }) => thing.scope && phase !== 'end')) {
      const ending = endings.find(({ settled }) => settled > run.aborted);
      const since = Math.max(run.aborted, ending?.began ?? NEVER);
      if (since < Math.min(run.givenUp, history.idleAfter(run.settled))) {
        Object.assign(run, { givenUp: since, isDoubtful: true });
      }
    }
  }

  handle(hook, event) {
    const { history } = this.#world;
    const { phase, state } = event;
    const { thing, [phase]: plan } = hook;
    const name = `${phase} ${hook.name}`;
    const run = { name, hook, thing, phase, began: history.note(name) };
    Object.assign(run, { settled: NEVER, timedOut: NEVER, givenUp: NEVER, aborted: NEVER });
    run.deadline = this.#world.surroundings.now + hook.timeout;
    history.runs.push(run);
    this.#world.disposalsOfThisRun();
    if (phase === 'end') run.closes = state.opened;
    if (thing.scope || plan.signal !== 'unread') this.#watch(run, event.signal);

    const finish = () => {
      const isObeying = plan.signal === 'obeyed' && run.signal.aborted;
      run.outcome = isObeying ? 'obeyed' : plan.fails ? 'failed' : 'succeeded';
      run.settled = history.note(`${name} ${run.outcome}`);
      if (isObeying) throw run.signal.reason;
      if (plan.fails) run.error = new Error(`${name} failed`);
      if (run.error) throw run.error;
      // Into the state of this very call, as `OnInit` keeps its clean-up.
      if (phase === 'init') state.opened = run;
    };
    const awaited = this.#do(plan.before, { by: run, scope: thing.scope, isInHandler: true });
    if (!awaited && !plan.waits) return finish();
    return (async () => {
      await awaited;
      if (plan.waits) await this.#gate(run, plan);
      await this.#do(plan.after, { by: run });
      finish();
    })();
  }

  #do(deed, context) {
    const settled = deed && !this.#isRetired && this.#world[deed.do](deed, context);
    return settled && Promise.race([settled, new Promise((free) => this.#escapes.push(free))]);
  }

  #watch(run, signal) {
    const { history } = this.#world;
    const note = () => {
      run.aborted = history.note(`the signal of ${run.name} aborts`);
      if (signal.reason.code === 'ALREADY_ENDED') run.givenUp = run.aborted;
    };
    run.signal = signal;
    if (signal.aborted) note();
    else signal.addEventListener('abort', note);
  }

  #gate(run, plan) {
    return new Promise((open) => {
      if (plan.signal === 'obeyed' && run.signal.aborted) return open();
      if (plan.signal === 'obeyed') run.signal.addEventListener('abort', open);
      this.gates.push(open);
    });
  }
}
