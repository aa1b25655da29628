import { Package } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { recorder } from '../support/recorder.js';

test('a hook that is not inherited runs for instances of its own class only', async () => {
  const { Note, events, init } = recorder({
    phases: ['init'],
    perInstance: true,
    inherited: false,
  });
  @Package()
  class Base {
    @Note() open() {}
  }
  @Package()
  class Derived extends Base {}
  const base = new Base();
  new Derived();
  await init();
  assert.is(events.length, 1);
  assert.is(events[0].instance, base);
});

test.run();
