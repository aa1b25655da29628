// Random programs, as plain data. A `pick` is an index into whatever exists when it is used.
import fc from 'fast-check';

/** True once in `times`. It shrinks to false. */
const oneIn = (times) => fc.constantFrom(...Array(times - 1).fill(false), true);
const sometimes = (arbitrary, times) =>
  fc.oneof(
    { withCrossShrink: true },
    { weight: times - 1, arbitrary: fc.constant(undefined) },
    { weight: 1, arbitrary },
  );
const step = (name, fields = {}) => fc.record({ do: fc.constant(name), ...fields });
const pick = fc.nat(11);

/** What a handler does besides succeeding or failing. Only `init` and `end` may call `start`. */
function deed(phase, depth) {
  const deeds = [step('dispose', { pick })];
  if (depth) deeds.push(declaring(depth - 1));
  if (depth && phase !== 'check') deeds.push(starting(depth - 1));
  return fc.oneof(...deeds);
}

function handler(phase, depth) {
  return fc.record({
    before: sometimes(deed(phase, depth), 7),
    waits: oneIn(phase === 'check' ? 3 : 2),
    after: sometimes(deed(phase, depth), 12),
    fails: oneIn(phase === 'check' ? 14 : 8),
    signal: fc.constantFrom('unread', 'read', 'obeyed'),
  });
}

function hook(depth) {
  return fc.record({
    order: fc.constantFrom(0, 0, 0, 0, 1, -1),
    concurrent: oneIn(2),
    timeout: sometimes(fc.constantFrom(100, 170, 290), 3),
    check: sometimes(handler('check', depth), 3),
    init: handler('init', depth),
    end: handler('end', depth),
  });
}

function thing(depth) {
  return fc.record({
    kind: fc.constantFrom('value', 'instance', 'value', 'instance', 'class'),
    level: fc.nat(3),
    hooks: fc.array(hook(depth), { minLength: 1, maxLength: 2 }),
  });
}

function declaring(depth) {
  return step('declare', { thing: thing(depth) });
}

function starting(depth) {
  return step('start', {
    things: fc.array(thing(depth), { maxLength: 3 }),
    buildThrows: oneIn(15),
    isAborted: oneIn(25),
  });
}

const WEIGHTED_STEPS = [
  [12, step('open', { pick })],
  [9, declaring(2)],
  [6, starting(2)],
  [6, step('dispose', { pick })],
  [5, step('init')],
  [3, step('endScope', { pick })],
  [3, step('elapse')],
  [3, step('openAll')],
  [2, step('abort', { pick })],
  [2, step('reset')],
  [1, step('check')],
  [1, step('end')],
];

const anyStep = fc.oneof(...WEIGHTED_STEPS.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const pause = fc.constantFrom('idle', 'idle', 'idle', 'none', 'none', 'microtask');

export const programs = fc.record({
  /** Many begin with start-up behind them, since a failure there would keep all else from running. */
  isStarted: oneIn(2),
  steps: fc.array(fc.tuple(anyStep, pause), { maxLength: 30, size: 'max' }),
});
