import 'reflect-metadata';
import assert from 'node:assert/strict';
import { Deprecated, Memoize, Watch } from 'attribute-handlers/handlers';
import { boundMethod } from 'autobind-decorator';
import { plainToInstance, Type } from 'class-transformer';
import { IsInt, validateSync } from 'class-validator';
import { container, injectable } from 'tsyringe';

console.warn = () => {};
const changes: unknown[] = [];
const Watched = () => Watch(({ path }) => changes.push(path.join()));

@injectable()
class Repo {}

for (const Ours of [Watched, () => Deprecated()] as (() => ClassDecorator)[]) {
  @injectable()
  @Ours()
  class Service {
    constructor(readonly repo: Repo) {}
  }
  assert.ok(container.resolve(Service).repo instanceof Repo);

  // tsyringe keeps a private Map by the very class that it was given, so this order cannot work.
  @Ours()
  @injectable()
  class Hidden {
    constructor(readonly repo: Repo) {}
  }
  assert.throws(() => container.resolve(Hidden), /TypeInfo not known for "Hidden"/);

  @Ours()
  class Dto {
    @IsInt() n: unknown = 'x';
    @Type(() => Date) at?: Date;
  }
  const [failure] = validateSync(new Dto());
  assert.deepEqual(Object.keys(failure?.constraints ?? {}), ['isInt']);
  const dto = plainToInstance(Dto, { n: 1, at: '2020-01-01' });
  assert.deepEqual([validateSync(dto), dto.at?.getUTCFullYear()], [[], 2020]);
}
assert.deepEqual(changes, ['n', 'at']);

class Counter {
  count = 0;
  @boundMethod @Memoize() next() {
    return ++this.count;
  }
}
const { next } = new Counter();
assert.deepEqual([next(), next()], [1, 1]);
assert.throws(
  () => {
    class _Wrong {
      @Memoize() @boundMethod next() {}
    }
  },
  { code: 'WRONG_PLACE' },
);
console.log('all held');
