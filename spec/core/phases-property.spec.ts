import { ATTR, AttributeError, attach, attachMembers, createDispatcher } from 'attribute-handlers';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { warningsOf } from '../support/expect.js';

const declaration = fc.record({
  as: fc.constantFrom('value', 'class'),
  ticks: fc.nat(3),
  failsIn: fc.constantFrom(...Array(9).fill('none'), 'check', 'init', 'end'),
});
const step = fc.oneof(
  { weight: 5, arbitrary: declaration },
  { weight: 4, arbitrary: fc.constantFrom('check', 'init', 'init', 'wait', 'wait') },
  { weight: 1, arbitrary: fc.constant('end') },
);

async function wait(ticks) {
  for (let tick = 0; tick < ticks; tick++) await null;
}

/** Plays the steps without awaiting the calls, and returns each handler call as it finished. */
async function play(steps) {
  const dispatcher = createDispatcher();
  const calls = [];
  const reported = [];
  let running = 0;
  let overlapped = false;
  const phases = ['check', 'init', 'end'];
  const Note = ATTR({ name: 'Note', phases, dispatcher }, ({ phase, data: [id, plan] }) => {
    overlapped ||= ++running > 1;
    const finish = () => {
      running--;
      calls.push({ id, phase, as: plan.as, failed: plan.failsIn === phase });
      if (plan.failsIn === phase) throw `${phase} ${id}`;
    };
    return plan.ticks ? wait(plan.ticks).then(finish) : finish();
  });
  const keep = (error) => {
    assert.instance(error, AttributeError);
    reported.push(...error.errors.map(({ cause }) => cause));
  };
  process.on('unhandledRejection', keep);
  const pending = [];
  for (const [id, each] of steps.entries()) {
    if (each === 'wait') await wait(4);
    else if (typeof each === 'string') pending.push(dispatcher[each]().catch(keep));
    else {
      try {
        if (each.as === 'value') attach([], Note(id, each));
        else attachMembers(class {}, { field: Note(id, each) }, { fields: ['field'] });
      } catch (error) {
        keep(error);
      }
    }
  }
  await Promise.all([...pending, dispatcher.init().catch(keep), dispatcher.end().catch(keep)]);
  await new Promise(setImmediate);
  process.off('unhandledRejection', keep);
  return { calls, reported, overlapped };
}

const isAscending = (ids) => ids.every((id, position) => !position || ids[position - 1] < id);

function checkInvariants(steps, { calls, reported, overlapped }) {
  const idsOf = (phase, filter = () => true) =>
    calls.filter((call) => call.phase === phase && filter(call)).map(({ id }) => id);
  assert.not(overlapped, 'one handler at a time');
  assert.is(
    new Set(calls.map(({ id, phase }) => `${id}${phase}`)).size,
    calls.length,
    'at most once',
  );

  const checked = new Set();
  const open = [];
  for (const { id, phase, failed } of calls) {
    if (phase === 'check' && !failed) checked.add(id);
    if (phase === 'init') assert.ok(checked.has(id), 'init follows a check that passed');
    if (phase === 'init' && !failed) open.push(id);
    if (phase === 'end') assert.is(open.pop(), id, 'what started last stops first');
    if (failed) assert.ok(reported.includes(`${phase} ${id}`), 'every failure is reported');
  }
  assert.equal(open, [], 'whatever finished init gets its end');

  // A late value may overtake a class that waits for its microtask, but never one of its own sort.
  const firstCall = steps.findIndex((each) => ['check', 'init'].includes(each));
  for (const phase of ['check', 'init']) {
    assert.ok(isAscending(idsOf(phase, ({ id }) => firstCall < 0 || id < firstCall)));
    assert.ok(isAscending(idsOf(phase, ({ as }) => as === 'value')));
    assert.ok(isAscending(idsOf(phase, ({ as }) => as === 'class')));
  }
  if (!steps.includes('end') && !calls.some(({ failed }) => failed)) {
    assert.is(idsOf('end').length, steps.filter((each) => each.as).length, 'none is left out');
  }
}

test('any mix of handlers and overlapping calls keeps the invariants', () => {
  const property = fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), async (steps) =>
    checkInvariants(steps, await play(steps)),
  );
  // Calls after end are part of the mix.
  return warningsOf(() => fc.assert(property, { seed: 2026, numRuns: 1500 }));
});

test.run();
