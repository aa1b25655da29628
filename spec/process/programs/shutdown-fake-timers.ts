// A program whose timers fire only when it says so. Its argument tells when they are put in place.
const pending = new Map();

function fakeTimers() {
  for (const kind of ['Timeout', 'Interval', 'Immediate']) {
    globalThis[`set${kind}`] = (callback) => {
      const id = Symbol();
      pending.set(id, callback);
      return id;
    };
    globalThis[`clear${kind}`] = (id) => pending.delete(id);
  }
}

const when = process.argv[2];
if (when === 'before') fakeTimers();
const { end, reset, run } = await import('attribute-handlers');
const { OnEnd } = await import('attribute-handlers/handlers');
if (when === 'after') fakeTimers();

OnEnd()(async () => console.log('ended'));
console.log(await run(() => 'plain'));
await reset();
console.log(await run(() => 'abortable', { abortable: true }));
await reset();

// No `endTimeout` is given, so the program's own `end()` may take any time.
OnEnd()(async () => {
  await Promise.resolve();
  for (const callback of pending.values()) callback();
});
await run();
await end();
console.log(`${pending.size} timers left`);
