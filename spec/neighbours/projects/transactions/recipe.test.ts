// Runs beside the files of docs/recipes/transactions.md.
import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { attributesOf, dispose, init, reset } from 'attribute-handlers';
import { test } from 'uvu';
import { query, Retry, Transactional } from './db.js';
import { Job } from './job.js';
import { roles, Shop } from './shop.js';

const shop = new Shop();
const asBuyer = <Result>(work: () => Result) => roles.run(['buyer'], work);
const conflict = () => query("do $$ begin raise sqlstate '40001'; end $$");
const inTransaction = (work: () => Promise<unknown>) => Transactional()(work)();

async function counts() {
  const sql = 'select (select count(*)::int from orders) as orders, count as stock from stock';
  return (await query(sql)).rows[0];
}

test.before.each(async () => {
  await init();
  await query('delete from orders');
  await query('update stock set count = 2');
});
test.after(() => reset());

test('a call commits, and a throw rolls back what came before it', async () => {
  await asBuyer(async () => {
    await shop.order('pen');
    await shop.order('pen');
    await assert.rejects(shop.order('pen'), /check constraint/);
  });
  assert.deepEqual(await counts(), { orders: 2, stock: 0 });
});

test('a nested call joins the transaction, and is rolled back with it', async () => {
  const cancelled = inTransaction(async () => {
    await asBuyer(() => shop.order('pen'));
    assert.deepEqual(await counts(), { orders: 1, stock: 1 });
    throw new Error('cancelled');
  });
  await assert.rejects(cancelled, { message: 'cancelled' });
  assert.deepEqual(await counts(), { orders: 0, stock: 2 });
});

test("catching a nested call's error undoes nothing", async () => {
  await inTransaction(() =>
    inTransaction(() => shop.take('pen').then(() => assert.fail())).catch(() => {}),
  );
  assert.deepEqual(await counts(), { orders: 0, stock: 1 });
});

test('requests that overlap have their own transactions and roles', async () => {
  const steps = new EventEmitter();
  const written = once(steps, 'written');
  const first = asBuyer(() =>
    inTransaction(async () => {
      await shop.order('pen');
      steps.emit('written');
      await once(steps, 'cancel');
      throw new Error('cancelled');
    }),
  );
  await written;
  const second = asBuyer(() => shop.order('pen'));
  await assert.rejects(shop.order('pen'), /needs the role buyer/);
  steps.emit('cancel');
  await Promise.all([assert.rejects(first, { message: 'cancelled' }), second]);
  assert.deepEqual(await counts(), { orders: 1, stock: 1 });
});

test('the guard refuses another role, and an override that lacks it', async () => {
  const refused = roles.run(['guest'], () => shop.order('pen'));
  await assert.rejects(refused, /needs the role buyer/);
  assert.deepEqual(await counts(), { orders: 0, stock: 2 });
  class Outlet extends Shop {
    override async order() {}
  }
  assert.throws(() => attributesOf(Outlet, 'order'), { code: 'UNGUARDED' });
});

class Retried {
  attempts = 0;

  @Retry(3) @Transactional() async run(work: (attempt: number) => unknown) {
    this.attempts++;
    await shop.take('pen');
    await work(this.attempts);
  }
}

test('a conflict is retried in a new transaction, as often as allowed', async () => {
  const [lucky, unlucky] = [new Retried(), new Retried()];
  await lucky.run((attempt) => attempt < 3 && conflict());
  await assert.rejects(unlucky.run(conflict), { code: '40001' });
  assert.deepEqual([lucky.attempts, unlucky.attempts], [3, 3]);
  assert.deepEqual(await counts(), { orders: 0, stock: 1 });
});

test('in a joined transaction only the outermost call is retried', async () => {
  const [outer, inner] = [new Retried(), new Retried()];
  await outer.run((attempt) => inner.run(() => attempt === 1 && conflict()));
  assert.deepEqual([outer.attempts, inner.attempts], [2, 2]);
  assert.deepEqual(await counts(), { orders: 0, stock: 0 });
});

test('a refusal is not retried', async () => {
  const retried = new Retried();
  const refused = retried.run(() => shop.order('pen'));
  await assert.rejects(refused, /needs the role/);
  assert.equal(retried.attempts, 1);
});

test('a job reports a run that throws or rejects, and runs again', async () => {
  const steps = new EventEmitter();
  const runs = [() => assert.fail('thrown'), () => Promise.reject(new Error('rejected'))];
  const reported: string[] = [];
  const { error } = console;
  console.error = ({ message }) => reported.push(message);
  const job = new Job(1, () => (runs.length ? runs.shift()?.() : steps.emit('survived')));
  await once(steps, 'survived');
  await dispose(job);
  console.error = error;
  assert.deepEqual(reported, ['thrown', 'rejected']);
});

test('a job starts after the database, which stays open for its last run', async () => {
  await reset();
  const steps = new EventEmitter();
  const seen: unknown[] = [];
  const job = new Job(60_000, async () => {
    seen.push(await counts());
    steps.emit('running');
    await once(steps, 'finish');
    seen.push(await counts());
  });
  await Promise.all([once(steps, 'running'), init()]);
  const ended = reset().then(() => seen.push('ended'));
  // A shutdown that did not wait would have begun to close the database by the next turn.
  await new Promise(setImmediate);
  steps.emit('finish');
  await ended;
  await dispose(job);
  assert.deepEqual(seen, [{ orders: 0, stock: 2 }, { orders: 0, stock: 2 }, 'ended']);
});

test.run();
