// What a failure must not leave behind.
import { ATTR, attach, dispose, Package } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, survivors, throwsCode } from '../support/expect.js';
import { recorder } from '../support/recorder.js';

function failingIn(options = {}) {
  return recorder({ phases: ['check', 'init', 'end'], ...options }, ({ phase, data }) => {
    if (data[0] === phase) throw new Error('refused');
  });
}

for (const mending of ['dispose', 'reset']) {
  test(`after a failure in init and ${mending}, a failure in check is named as one`, async () => {
    const { Note, init, reset } = failingIn();
    const bad = Note('init')([]);
    await rejectsCode(init(), 'INIT_FAILED');
    await (mending === 'dispose' ? dispose(bad) : reset({ forget: true }));
    Note('check')([]);
    await rejectsCode(init(), 'CHECK_FAILED');
  });
}

test('reset with forget also forgets that a class lacks @Package()', async () => {
  const { Note, init, reset } = recorder({ phases: ['init'], perInstance: true });
  class _Bare {
    @Note() open() {}
  }
  await rejectsCode(init(), 'CHECK_FAILED', '@Package()');
  await reset({ forget: true });
  await init();
});

for (const failing of ['check', 'init']) {
  test(`a late instance that failed in ${failing} can be collected`, async () => {
    const { Note, events, init } = failingIn({ perInstance: true });
    @Package()
    class Login {
      @Note(failing) open() {}
    }
    await init();
    const reference = new WeakRef(new Login());
    await rejectsCode(init(), `${failing.toUpperCase()}_FAILED`);
    events.length = 0;
    assert.is(await survivors([reference]), 0);
    // The dispatcher is still in use, so it was not collected along with the instance.
    await init();
  });
}

test('an attach that fails takes its replacement back from the earlier uses', () => {
  const Earlier = ATTR({ name: 'Earlier', phases: [] });
  const Swap = ATTR({ name: 'Swap', phases: ['declare'] }, ({ replace }) => replace(() => 'new'));
  const { Note: Refuse } = failingIn({ phases: ['declare'] });
  const work = attach(() => 'old', Earlier());
  throwsCode(() => attach(work, [Swap(), Refuse('declare')]), 'HANDLER_FAILED', 'refused');
  assert.is(Earlier.declarations(work)[0].referent, work);
});

test.run();
