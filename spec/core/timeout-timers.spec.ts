import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { recorder } from '../support/recorder.js';

const timerCount = () =>
  process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;

for (const outcome of ['resolve', 'reject']) {
  test(`a timeout does not keep the process alive after its handler's ${outcome}`, async () => {
    const { Note, init } = recorder({ phases: ['init'], timeout: 30_000 }, () =>
      Promise[outcome](),
    );
    Note()([]);
    // Past the timer in which uvu starts, only microtasks run, so no other timer comes or goes.
    await new Promise(setImmediate);
    const before = timerCount();
    const started = init();
    assert.is(timerCount(), before + 1);
    await Promise.allSettled([started]);
    assert.is(timerCount(), before);
  });
}

test.run();
