// What a pending hook makes while `end()` is waiting for that hook.
import { end, init, Package, reset } from 'attribute-handlers';
import { OnEnd, OnInit } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { sleep } from '../support/expect.js';

test.before(() => reset({ forget: true }));
test.after(() => reset({ forget: true }));

test('an instance is ended if it needs no start, and otherwise left alone', async () => {
  const log: string[] = [];
  @Package()
  class TempFile {
    @OnEnd() remove() {
      log.push('removed');
    }
  }
  @Package()
  class Connection {
    @OnInit() open() {
      log.push('opened');
    }
    @OnEnd() close() {
      log.push('closed');
    }
  }
  await init();
  OnInit()(async () => {
    await sleep();
    new TempFile();
    new Connection();
    return () => log.push('clean-up');
  });
  await end();
  assert.equal(log, ['removed', 'clean-up']);
});

test.run();
