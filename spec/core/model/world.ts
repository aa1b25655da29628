// Plays a program against the library, and writes down its history. It judges nothing.
import * as library from 'attribute-handlers';
import { Handlers } from './handlers.js';
import { History, NEVER } from './history.js';
import { Surroundings } from './surroundings.js';

const { ATTR, attach, attachMembers, Package } = library;

const choose = (list, pick) => list.at(-1 - (pick % list.length));

function hookAttribute(phases) {
  const options = {
    name: 'Hook',
    phases,
    perInstance: true,
    order: ([hook]) => hook.order,
    concurrent: ([hook]) => hook.concurrent,
    timeout: ([hook]) => hook.timeout,
  };
  return ATTR(options, (event) => event.data[0].handle(event));
}

const CheckedHook = hookAttribute(['check', 'init', 'end']);
const Hook = hookAttribute(['init', 'end']);

const MAKERS = {
  value: (name, uses) => attach({}, uses, { symbol: name }),
  class: (name, uses) => attach(class {}, uses, { symbol: name }),
  instance(name, uses) {
    const Owner = class {
      [name]() {}
    };
    return new (Package()(attachMembers(Owner, { [name]: uses })))();
  },
};

export class World {
  history = new History();
  surroundings = new Surroundings(this.history);
  #handlers = new Handlers(this);
  #disposals;

  // The steps. `by` is the run that takes one, and `scope` owns what that declares.

  declare({ thing: plan }, { by, scope, level = by?.thing.level } = {}) {
    const { history } = this;
    const name = `thing${history.things.length}`;
    const thing = {
      name,
      by,
      scope: plan.kind === 'class' ? undefined : scope,
      // What a handler makes is below it: see `dispose`.
      level: level === undefined ? plan.level : level - 0.25,
      // Declared in a scope whose start is over, which only an `end` handler can bring about.
      isAfterthought: !!scope && (by?.phase === 'end' || !!by?.thing.isAfterthought),
      disposed: NEVER,
    };
    thing.hooks = plan.hooks.map((hook, position) => ({
      ...hook,
      thing,
      name: `${name}.${position}`,
      handle: (event) => this.#handlers.handle(thing.hooks[position], event),
    }));
    history.things.push(thing);
    const traits = thing.hooks.map(
      (hook) => `${hook.order}${hook.concurrent ? ' concurrent' : ''}`,
    );
    thing.declared = history.note(
      `${plan.kind} ${name} (${traits}) in ${thing.scope?.name ?? 'the program'}`,
    );
    const uses = thing.hooks.map((hook) => (hook.check ? CheckedHook : Hook)(hook));
    try {
      thing.target = MAKERS[plan.kind](name, uses);
    } catch (error) {
      const settled = history.note(`declaring ${name} throws`);
      history.calls.push({ kind: 'declare', name, thing, error, began: thing.declared, settled });
    }
  }

  start({ things, buildThrows, isAborted }, { by } = {}) {
    const { history } = this;
    const name = `scope${history.scopes.length}`;
    const scope = { name, controller: new AbortController(), aborted: NEVER, built: NEVER };
    history.scopes.push(scope);
    if (isAborted) this.#abort(scope);
    const build = () => {
      for (const thing of things) {
        // A class is the program's, as if the calling handler had declared it.
        const context = thing.kind === 'class' ? { by } : { scope, level: by?.thing.level };
        this.declare({ thing }, context);
      }
      scope.built = history.note(`${name} is built`);
      if (!buildThrows) return name;
      scope.buildError = new Error(`the build of ${name} failed`);
      throw scope.buildError;
    };
    const { signal } = scope.controller;
    return this.#call({ kind: 'start', scope, by }, () => library.start(build, { signal }));
  }

  abort({ pick }) {
    const scope = choose(this.history.scopes, pick % 3);
    if (scope?.aborted === NEVER) this.#abort(scope);
  }

  endScope({ pick }) {
    const opened = this.history.callsOf('start').filter(({ result }) => result);
    const { scope, result } = choose(opened, pick) ?? {};
    if (scope) this.#call({ kind: 'endScope', scope }, result.end);
  }

  dispose({ pick }, { by, isInHandler } = {}) {
    const { history } = this;
    const declared = history.things.filter(({ target }) => target);
    const thing = choose(declared, pick);
    if (!thing) return;
    const ahead = isInHandler ? [] : this.disposalsOfThisRun();
    const call = { kind: 'dispose', thing, by, ahead: [...ahead] };
    ahead.push(call);
    const settled = this.#call(call, () => library.dispose(thing.target));
    // A handler that resumes before a synchronous run counts as over is taken for part of that run.
    if (call.ahead.length) return;
    // Handlers wait only for lower levels, or two could wait for each other by their own fault.
    return thing.level < by?.thing.level ? settled : undefined;
  }

  check = () => this.#call({ kind: 'check' }, library.check);
  init = () => this.#call({ kind: 'init' }, library.init);
  end = () => this.#call({ kind: 'end' }, library.end);
  reset = () => this.#call({ kind: 'reset' }, library.reset);

  open({ pick }) {
    if (this.#handlers.gates.length)
      this.#handlers.gates.splice(pick % this.#handlers.gates.length, 1)[0]();
  }

  async openAll() {
    await this.idle();
    while (this.#handlers.gates.length) {
      this.open({ pick: 0 });
      await this.idle();
    }
  }

  /** Lets time pass until the next timeout. */
  async elapse() {
    await this.idle();
    const { history, surroundings } = this;
    const running = history.runs.filter(
      (run) => run.hook.timeout && run.settled === NEVER && run.timedOut === NEVER,
    );
    if (!running.length) return;
    surroundings.now = Math.min(...running.map(({ deadline }) => deadline));
    for (const run of running.filter(({ deadline }) => deadline === surroundings.now)) {
      run.timedOut = history.note(`${run.name} times out`);
      run.givenUp = Math.min(run.givenUp, run.timedOut);
    }
    surroundings.fireDueTimers();
  }

  async idle() {
    do await new Promise(setImmediate);
    while (this.surroundings.fireDueTimers());
    this.history.idleTimes.push(this.history.note('--'));
  }

  async play({ isStarted, steps }) {
    if (isStarted) {
      this.init();
      await this.idle();
    }
    for (const [step, pause] of steps) {
      const result = this[step.do](step);
      if (step.do === 'elapse' || step.do === 'openAll') await result;
      if (pause === 'microtask') await this.#microtask();
      if (pause === 'idle') await this.idle();
    }
    await this.openAll();
    this.end();
    await this.openAll();
    this.#handlers.noteDoubtfulRuns();
    this.history.timersLeft = this.surroundings.timers.size;
  }

  /** Returns whether the library is fit for another program. */
  async clearUp() {
    let isReset = false;
    const done = () => {
      isReset = true;
    };
    this.#handlers.retire();
    await this.openAll();
    library.reset({ forget: true }).then(done, done);
    await this.openAll();
    this.surroundings.restore();
    return isReset;
  }

  async #microtask() {
    await null;
    this.history.note('-');
  }

  /** A synchronous run lasts until a microtask that is queued at its first disposal or handler. */
  disposalsOfThisRun() {
    if (this.#disposals) return this.#disposals;
    this.#disposals = [];
    queueMicrotask(() => {
      this.#disposals = undefined;
    });
    return this.#disposals;
  }

  #abort(scope) {
    scope.aborted = this.history.note(`abort ${scope.name}`);
    scope.controller.abort(new Error(`${scope.name} was aborted`));
  }

  /** Makes a call and records it. The promise never rejects. */
  #call(call, action) {
    const { history } = this;
    const { kind, thing, scope } = call;
    call.name = `${kind}(${(thing ?? scope)?.name ?? ''})#${history.calls.length}`;
    call.began = history.note(`${call.name}${call.by ? ` by ${call.by.name}` : ''}`);
    call.settled = NEVER;
    history.calls.push(call);
    if (kind === 'start') scope.start = call;
    if (kind === 'dispose') thing.disposed = Math.min(thing.disposed, call.began);
    return action().then(
      (result) => Object.assign(call, { result, settled: history.note(`${call.name} resolves`) }),
      (error) => {
        call.error = error;
        call.settled = history.note(`${call.name} rejects: ${error.code ?? error.message}`);
      },
    );
  }
}
