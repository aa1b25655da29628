// Disposals that meet other work on the same dispatcher.
import { attach, dispose } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, sleep } from '../support/expect.js';
import { recorder } from '../support/recorder.js';

/** A recorder whose handlers wait where they are named in `held`, such as 'init a', until `release`. */
function holding(...held) {
  const gates = new Map();
  const program = recorder({ phases: ['check', 'init', 'end'] }, ({ phase, data }) => {
    const name = `${phase} ${data}`;
    return held.includes(name) && new Promise((...settlers) => gates.set(name, settlers));
  });
  const release = (name, error) => {
    gates.get(name)[error ? 1 : 0](error);
    return sleep();
  };
  return { ...program, release };
}

test('a class may be disposed again before the first call has resolved', async () => {
  const { Note, log, init } = holding();
  const Plugin = attach(class {}, Note('a'));
  await init();
  await Promise.all([dispose(Plugin), dispose(Plugin)]);
  assert.equal(log(), ['check a', 'init a', 'end a']);
});

test('a late target catches up in full, although it is disposed twice', async () => {
  const { Note, log, init, release } = holding('init a');
  await init();
  const target = attach({}, [Note('a'), Note('b')]);
  const first = dispose(target);
  await sleep();
  await Promise.all([first, dispose(target), release('init a')]);
  assert.equal(log().slice(2), ['init a', 'init b', 'end b', 'end a']);
});

test('what has joined start-up never starts if it is disposed before its turn', async () => {
  const { Note, log, check, init, release } = holding('init first');
  Note('first')({});
  await check();
  const joined = Note('joined')({});
  await Promise.all([init(), dispose(joined), release('init first')]);
  assert.equal(log(), ['check first', 'check joined', 'init first']);
});

test('a late init waits for a disposal that began during its check', async () => {
  const { Note, log, init, release } = holding('check new', 'end old');
  const old = Note('old')({});
  await init();
  Note('new')({});
  dispose(old);
  await release('check new');
  assert.equal(log().slice(2), ['check new', 'end old']);
  await release('end old');
  assert.is(log().at(-1), 'init new');
});

test('what is disposed during its check, with init() queued behind that, never starts', async () => {
  const { Note, log, check, init, release } = holding('check joined');
  await check();
  const joined = Note('joined')({});
  await Promise.all([init(), dispose(joined), release('check joined')]);
  assert.equal(log(), ['check joined']);
});

test('a late failure does not start again while its disposal waits for its turn', async () => {
  const { Note, log, init, release } = holding('init bad', 'end slow');
  const slow = Note('slow')({});
  await init();
  const bad = Note('bad')({});
  await Promise.all([
    rejectsCode(init(), 'INIT_FAILED'),
    release('init bad', new Error('refused')),
  ]);
  const calls = [dispose(slow), dispose(bad), init()];
  await release('end slow');
  assert.equal(log().slice(2), ['check bad', 'init bad', 'end slow']);
  await Promise.all(calls);
});

test.run();
