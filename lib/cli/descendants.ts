// Passes "check only" on to the worker threads and processes that a loaded file starts.
import { ChildProcess } from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';
import threads, { type WorkerOptions } from 'node:worker_threads';
import { CHECK_ONLY_VARIABLE } from '../lifecycle/process/check-only.js';

/** The internal method that `spawn`, `fork`, `exec` and `cluster` all call. */
interface Spawner {
  spawn(options: { envPairs?: string[] }): unknown;
}

export function passCheckOnlyToDescendants(): void {
  process.env[CHECK_ONLY_VARIABLE] = '1';

  // A worker or a child process that is given an `env` of its own would not inherit the variable.
  threads.Worker = class Worker extends threads.Worker {
    constructor(file: string | URL, options: WorkerOptions = {}) {
      const { env } = options;
      const checkOnlyEnv = typeof env === 'object' ? { ...env, [CHECK_ONLY_VARIABLE]: '1' } : env;
      super(file, { ...options, env: checkOnlyEnv });
    }
  };
  syncBuiltinESMExports();

  const spawner = ChildProcess.prototype as unknown as Spawner;
  const { spawn } = spawner;
  spawner.spawn = function (options) {
    options.envPairs?.push(`${CHECK_ONLY_VARIABLE}=1`);
    return spawn.call(this, options);
  };
}
