// The dispatcher against a model, with instances, orders, dispose and reset.
import {
  ATTR,
  attach,
  attachMembers,
  createDispatcher,
  dispose,
  Package,
} from 'attribute-handlers';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { warningsOf } from '../support/expect.js';

const ORDERS = [-1, 0, 1];
const creation = fc.record({
  as: fc.constantFrom('value', 'instance'),
  orders: fc.subarray(ORDERS, { minLength: 1 }),
  ticks: fc.nat(2),
  failsIn: fc.constantFrom(...Array(12).fill('none'), 'check', 'init', 'end'),
});
const step = fc.oneof(
  { weight: 5, arbitrary: creation },
  { weight: 2, arbitrary: fc.record({ dispose: fc.nat(), isAwaited: fc.boolean() }) },
  {
    weight: 5,
    arbitrary: fc.constantFrom('check', 'init', 'init', 'init', 'reset', 'reset', 'end'),
  },
);

const ignore = () => {};
const idle = () => new Promise(setImmediate);
const labels = (hooks) => hooks.map(({ owner, order }) => `${owner.id}@${order}`);

class World {
  dispatcher = createDispatcher();
  owners = [];
  /** The hooks that have finished init and had no end, in the order of their start. */
  open = [];
  ended = [];
  faults = [];
  hasFailed = false;

  Hook = ATTR(
    {
      name: 'Hook',
      phases: ['check', 'init', 'end'],
      perInstance: true,
      order: ([order]) => order,
      dispatcher: this.dispatcher,
    },
    ({ phase, instance, referent, data: [order] }) => {
      const owner = instance ?? referent;
      const finish = () => this.finish(phase, owner, order);
      return owner.ticks ? Promise.resolve().then(finish) : finish();
    },
  );

  finish(phase, owner, order) {
    const position = this.open.findIndex((each) => each.owner === owner && each.order === order);
    if (owner.isGone) this.faults.push(`${phase} after dispose`);
    if ((phase === 'end') !== position >= 0) this.faults.push(`${phase} out of turn`);
    if (phase === 'end') this.ended.push(...this.open.splice(position, 1));
    if (owner.failsIn === phase) {
      this.hasFailed ||= phase !== 'end';
      throw new Error(phase);
    }
    if (phase === 'init') this.open.push({ owner, order });
  }

  create({ as, orders, ...plan }) {
    const fields = { ...plan, orders, id: this.owners.length };
    const uses = orders.toReversed().map((order) => this.Hook(order));
    const Owner = Package()(
      attachMembers(
        class {
          start() {}
        },
        { start: as === 'value' ? [] : uses },
      ),
    );
    const owner = Object.assign(new Owner(), fields);
    this.owners.push(owner);
    if (as === 'value') attach(owner, uses);
  }

  /** Runs `action` on an idle dispatcher, and expects it to end just these hooks, in the right order. */
  async expectEnds(isMeant, action) {
    await idle();
    const expected = this.open
      .filter(isMeant)
      .toReversed()
      .toSorted((a, b) => b.order - a.order);
    this.ended = [];
    await action().catch(ignore);
    assert.equal(labels(this.ended), labels(expected));
  }

  async dispose({ dispose: pick, isAwaited }) {
    const owner = this.owners[pick % this.owners.length];
    if (!owner) return;
    const action = () => dispose(owner).finally(() => Object.assign(owner, { isGone: true }));
    if (isAwaited) await this.expectEnds((hook) => hook.owner === owner, action);
    else action().catch(ignore);
  }

  /** From a standstill, all that is not disposed starts by order, and then as it was made. */
  async restart() {
    await this.expectEnds(() => true, this.dispatcher.reset);
    await this.dispatcher.init().catch(ignore);
    if (this.hasFailed) return;
    const alive = this.owners.filter(({ isGone }) => !isGone);
    const expected = alive.flatMap((owner) => owner.orders.map((order) => ({ owner, order })));
    assert.equal(labels(this.open), labels(expected.toSorted((a, b) => a.order - b.order)));
  }
}

async function play(steps) {
  const world = new World();
  for (const each of steps) {
    if (each === 'reset' || each === 'end')
      await world.expectEnds(() => true, world.dispatcher[each]);
    else if (typeof each === 'string') world.dispatcher[each]().catch(ignore);
    else if ('dispose' in each) await world.dispose(each);
    else await (async () => world.create(each))().catch(ignore);
  }
  await world.restart();
  await world.expectEnds(() => true, world.dispatcher.end);
  assert.equal([world.open, world.faults], [[], []]);
  // A reset goes through every declaration in the process, so leftovers would slow all later ones.
  await world.dispatcher.reset({ forget: true });
}

test('whatever finished init gets exactly one end, in the right order', async () => {
  const property = fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), play);
  // Late failures that nobody awaits, and calls after end, are part of the mix.
  process.on('unhandledRejection', ignore);
  await warningsOf(() => fc.assert(property, { seed: 2026, numRuns: 1000 }));
  process.off('unhandledRejection', ignore);
});

test.run();
