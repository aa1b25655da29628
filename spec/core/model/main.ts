// Plays random programs on the shared dispatcher, and judges each. Arguments: a seed and a count.
// A failure is shrunk, and shown with its log.
import fc from 'fast-check';
import * as endOrder from './invariants/end-order.js';
import * as ending from './invariants/ending.js';
import * as errors from './invariants/errors.js';
import * as overlap from './invariants/overlap.js';
import * as signals from './invariants/signals.js';
import * as startOrder from './invariants/start-order.js';
import * as waiting from './invariants/waiting.js';
import { programs } from './programs.js';
import { World } from './world.js';

const INVARIANTS = Object.entries({
  ...waiting,
  ...ending,
  ...errors,
  ...overlap,
  ...startOrder,
  ...endOrder,
  ...signals,
});

let isLibraryStuck = false;
let handlerCalls = 0;

async function judge(program) {
  // Every further program would fail, so shrinking has to stop at the last true failure.
  if (isLibraryStuck) return;
  const world = new World();
  const { history } = world;
  await world.play(program);
  const log = history.log.map((line, position) => `${position + 1} ${line}`);
  const faults = INVARIANTS.flatMap(([name, faultsIn]) =>
    Array.from(faultsIn(history), (fault) => `${name}: ${fault}`),
  );
  handlerCalls += history.runs.length;
  isLibraryStuck = !(await world.clearUp());
  if (isLibraryStuck) faults.push('the last reset hangs');
  if (faults.length) throw new Error([...faults, '', ...log].join('\n'));
}

const [seed, numRuns] = process.argv.slice(2).map(Number);
const result = await fc.check(fc.asyncProperty(programs, judge), { seed, numRuns });
if (result.failed) {
  console.log(`Seed ${seed}, program ${result.numRuns}:\n${result.errorInstance.message}`);
  process.exitCode = 1;
} else console.log(`${result.numRuns} programs, ${handlerCalls} handler calls`);
