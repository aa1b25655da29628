// Keeps worker processes running. Send it HUP to restart them, and TERM or INT to stop.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  Catcher,
  type ChildExit,
  type Context,
  Event,
  kernel,
  Reaper,
  Recurring,
  SigHandler,
  Start,
  Stop,
  wireCurrentSession,
  wireNewSession,
} from 'attribute-handlers/session';

// It fails on its first attempt if it is the flaky one, and otherwise waits.
const WORKER = `if (process.argv[1] === 'flaky 1') process.exit(1); setInterval(() => {}, 1000);`;

class Logging {
  @Event() log(_: Context, text: string): void {
    console.log(text);
  }

  @Catcher() failed({ event }: Context, error: unknown): void {
    console.error(`${event} failed:`, error);
  }
}

class Supervisor {
  #workers = new Map<string, ChildProcess>();
  #attempts = new Map<string, number>();

  @Start() start({ session }: Context): void {
    wireCurrentSession(session, new Logging());
    session.yield('log', `supervising as process ${process.pid}`);
    for (const name of ['steady', 'flaky']) session.yield('launch', name);
  }

  @Event() launch({ session }: Context, name: string): void {
    if (!session.alive) return;
    const attempt = (this.#attempts.get(name) ?? 0) + 1;
    const worker = spawn(process.execPath, ['-e', WORKER, `${name} ${attempt}`], {
      stdio: 'ignore',
    });
    this.#attempts.set(name, attempt);
    this.#workers.set(name, worker);
    session.watch(worker);
    session.yield('log', `started ${name}, attempt ${attempt}`);
  }

  @Reaper() reap({ session }: Context, { pid, code, signal }: ChildExit): void {
    const [name] = [...this.#workers].find(([, worker]) => worker.pid === pid) ?? [];
    if (!name || !session.alive) return;
    this.#workers.delete(name);
    session.yield('log', `${name} ended with ${signal ?? code}`);
    session.yield('launch', name);
  }

  @Recurring({ seconds: 1 }) report({ session }: Context): void {
    session.yield('log', `${this.#workers.size} workers running`);
  }

  @SigHandler('HUP') reload({ kernel, session }: Context): void {
    kernel.call(session, 'log', 'reloading');
    for (const worker of this.#workers.values()) worker.kill();
  }

  @SigHandler('TERM', 'INT') shutDown({ session }: Context): void {
    session.stop();
  }

  @Stop() async stop({ kernel, session }: Context): Promise<void> {
    await Promise.all(
      [...this.#workers.values()].map((worker) => worker.kill() && once(worker, 'exit')),
    );
    kernel.call(session, 'log', 'stopped');
  }
}

wireNewSession(new Supervisor(), { alias: 'supervisor' });
await kernel.run();
