import { inheritCheckOnly } from './check-only.js';
import { traceIfAsked } from './trace.js';
import { watchExit } from './watch-exit.js';

/** Sets up the diagnostics as the library loads: check-only mode, tracing and the warnings at exit. */
export function watchProcess(): void {
  inheritCheckOnly();
  traceIfAsked();
  watchExit();
}
