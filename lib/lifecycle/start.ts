import { shared } from '../core/global-state.js';
import { callOf, LazyCall, type Origin } from '../core/location.js';
import { checkOptions, checkValue, FUNCTION, type Rule } from '../core/options.js';
import type { Scope as PublicScope, StartOptions } from '../core/types/model.js';
import { isThenable } from '../core/utils/guards.js';
import { dispatchHooks } from './hooks.js';
import { asyncBuild, startedTooLate } from './messages.js';
import { untilAborted } from './on-abort.js';
import { check, sharedDispatcher } from './phases.js';
import { running } from './running.js';
import { Scope } from './scope.js';
import { ScopesDuringShutdown } from './scopes-during-shutdown.js';

const SIGNAL: Rule = [
  (value) => typeof Object(value).addEventListener === 'function' && 'aborted' in Object(value),
  'an AbortSignal',
];

const scopesDuringShutdown = /* @__PURE__ */ shared(
  'scopes during shutdown',
  () => new ScopesDuringShutdown(sharedDispatcher.lifeCycle),
);

function refuseIfTooLate(call: Origin, signal: StartOptions['signal']): void {
  if (signal?.aborted) throw signal.reason;
  const isRefused = scopesDuringShutdown.areRefused && !running.frame?.isHandler;
  if (isRefused || sharedDispatcher.lifeCycle.hasEnded) throw startedTooLate({ use: call });
}

function isCheckDue(): boolean {
  const { runState, phase, isResetting } = sharedDispatcher;
  // A `check()` would queue behind the reset, which may be waiting for the handler that calls `start`.
  return !runState.hasPassedCheck && phase !== 'end' && !isResetting;
}

async function waitForCheck(): Promise<void> {
  const { runState } = sharedDispatcher;
  // A call of `check()` would queue behind all of the `init()` that is checking now.
  if (runState.stage === 'starting') await runState.checkOver;
  if (isCheckDue()) await check();
  // A reset during the wait has begun a new run state, which has to pass its own check.
  if (runState !== sharedDispatcher.runState && isCheckDue()) await waitForCheck();
}

/**
 * Starts the objects that `build` makes as a scope: a request, a job, or an app in a test.
 * They run `check` and `init` now, and `end` when the scope ends, apart from all others.
 *
 * @example
 * const scope = await start(() => OnInit()(() => () => console.log('closed')));
 * await scope.end(); // closed
 */
export async function start<Value>(
  build: () => Value,
  options: StartOptions = {},
): Promise<PublicScope<Value>> {
  let call: Origin = new LazyCall('start', start);
  checkValue(call, 'build', build, FUNCTION);
  checkOptions(call, options, { signal: SIGNAL });
  // Reject an async `build` before calling it, since nothing could stop the part after its first `await`.
  if (Reflect.get(build, Symbol.toStringTag) === 'AsyncFunction') throw asyncBuild(call);
  if (dispatchHooks.hold) return dispatchHooks.hold.halt();
  const { signal } = options;
  refuseIfTooLate(call, signal);
  if (isCheckDue()) {
    call = callOf('start', start);
    await untilAborted(waitForCheck(), signal);
    refuseIfTooLate(call, signal);
  }

  const scope = new Scope(sharedDispatcher, scopesDuringShutdown);
  let value: Value | undefined;
  await scope.start(() => {
    value = build();
    if (isThenable(value)) throw asyncBuild(call);
  }, signal);
  // Where the runtime lacks `Symbol.asyncDispose`, compiled `await using` looks for the registered symbol.
  const asyncDispose = Reflect.get(Symbol, 'asyncDispose') ?? Symbol.for('Symbol.asyncDispose');
  return { value, end: scope.end, [asyncDispose]: scope.end } as PublicScope<Value>;
}
