// A program whose shutdown depends on state that is easy to get wrong.
import { end, init, reset, run, start } from 'attribute-handlers';
import { OnEnd, OnInit } from 'attribute-handlers/handlers';
import { declareDatabase, gate, PATIENT, play, stopBy } from './parts.js';

await play({
  async lateCleanUp() {
    declareDatabase();
    await init();
    const connected = gate();
    const closing = gate();
    const connect = async () => {
      await connected.opened;
      return async () => {
        closing.open();
        await new Promise(setImmediate);
        console.log('disconnected');
      };
    };
    await start(() => OnInit({ timeout: 1 })(connect)).catch(({ code }) => console.log(code));
    connected.open();
    await closing.opened;
    await end();
  },
  async unreferencedCleanUp(cause) {
    declareDatabase();
    // As a client does whose socket is unreferenced. The loop would drain many times before this is due.
    OnEnd()(() => new Promise((resolve) => setTimeout(resolve, 200).unref()));
    await run(PATIENT);
    stopBy(cause);
    // Keeps the loop alive until the signal has been read.
    setImmediate(() => setImmediate(() => {}));
  },
  async endAfterReset() {
    await run({ endTimeout: 1 });
    await reset();
    // This timer is due after that of a deadline which had outlived the reset.
    OnEnd()(() => new Promise((resolve) => setTimeout(resolve, 20)));
    await init();
    await end();
    console.log('ended');
  },
});
