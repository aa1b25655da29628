// A program of sessions. Its argument picks what they do.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { run } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
import {
  Event,
  kernel,
  Reaper,
  SigHandler,
  Start,
  Stop,
  wireNewSession,
} from 'attribute-handlers/session';

const node = (code) => spawn(process.execPath, ['-e', code]);
const stop = Stop()(() => console.log('stop'));
const holding = Start()(({ session }) => session.hold());

const scenarios = {
  async signals() {
    const onSignal = SigHandler(
      'SIGHUP',
      'TERM',
    )(({ session, event }) => {
      console.log(event);
      if (event === 'TERM') session.stop();
    });
    await run(() => {
      wireNewSession({ holding, onSignal, stop });
      console.log('ready');
      return kernel.run();
    });
  },
  async endPhase() {
    OnInit()(() => () => console.log('close database'));
    await run();
    wireNewSession({ holding, stop });
    console.log('ready');
  },
  async children() {
    const reap = Reaper()((_, { pid, code, signal, error }) =>
      console.log(typeof pid, code, signal, !!error),
    );
    const exited = node('process.exit(4)');
    const failed = spawn('no-such-program').on('error', () => {});
    await once(exited, 'exit');
    const makers = [
      () => exited,
      () => failed,
      () => node('process.exit(3)'),
      () => node('process.kill(process.pid, "SIGKILL")'),
      () => spawn('no-such-program'),
    ];
    for (const make of makers) {
      wireNewSession({ reap }).watch(make());
      await kernel.run();
    }
  },
  noReaper() {
    wireNewSession({ stop }).watch(spawn('no-such-program'));
    return kernel.run();
  },
  unawaited() {
    wireNewSession({ stop, fail: Event()(() => Promise.reject(new Error('it broke'))) }).yield(
      'fail',
    );
  },
};

await scenarios[process.argv[2]]();
