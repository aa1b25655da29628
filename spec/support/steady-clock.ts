// On a busy machine a process may stall for longer than a time limit that a test expects it to keep.
// Here time is counted in ticks of the event loop, so a stall of any length costs one tick.
// This file has no types, because a program that runs on plain Node gets a copy of it.

const TICK_MILLISECONDS = 5;

function steadyTimeout(callback, milliseconds = 0) {
  let remaining = milliseconds;
  // An interval can be cleared and unreferenced just as a timeout can.
  const timer = setInterval(() => {
    remaining -= TICK_MILLISECONDS;
    if (remaining > 0) return;
    clearInterval(timer);
    callback();
  }, TICK_MILLISECONDS);
  return timer;
}

/** From now on `setTimeout` counts ticks. */
export function useSteadyTimers() {
  globalThis.setTimeout = steadyTimeout;
}

/** Makes a test whose timers and clocks count ticks. It gets a function that puts the clocks forward. */
export function onSteadyClock(action) {
  return async () => {
    const real = { setTimeout, dateNow: Date.now, performanceNow: performance.now };
    const start = { date: Date.now(), performance: performance.now() };
    let elapsed = 0;
    function advance(milliseconds) {
      elapsed += milliseconds;
    }
    const ticker = setInterval(advance, TICK_MILLISECONDS, TICK_MILLISECONDS).unref();
    useSteadyTimers();
    Date.now = () => start.date + elapsed;
    performance.now = () => start.performance + elapsed;
    try {
      await action(advance);
    } finally {
      clearInterval(ticker);
      globalThis.setTimeout = real.setTimeout;
      Date.now = real.dateNow;
      performance.now = real.performanceNow;
    }
  };
}
