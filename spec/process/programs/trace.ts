// A program with a handler of each sort. With the argument `stuck`, its start-up never finishes.
import { setTimeout as sleep } from 'node:timers/promises';
import { ATTR, attach, Package, run, start } from 'attribute-handlers';
import { OnCheck, OnEnd, OnInit } from 'attribute-handlers/handlers';
import { fail, never, stayAlive } from './parts.js';

const Declared = ATTR({ name: 'Declared', phases: ['declare'] }, () => {});
attach({}, Declared(), { symbol: 'untraced' });

OnCheck()(function verify() {});
OnInit()(async function connect() {
  console.error('connecting');
  await (process.argv[2] === 'stuck' ? stayAlive() && never() : sleep(50));
});

@Package()
class Job {
  @OnEnd() async finish() {
    fail();
  }
}

await run(async () => {
  const scope = await start(() => new Job());
  await scope.end().catch(() => console.log('the job failed'));
});
