import assert from 'node:assert/strict';
import { ATTR, check, Package } from 'attribute-handlers';
import { Deprecated, Locked, Memoize, Watch } from 'attribute-handlers/handlers';
import { action, autorun, computed, isAction, observable } from 'mobx';

console.warn = () => {};
const tagged: string[] = [];
const Tag = ATTR({ name: 'Tag' }, (event) =>
  tagged.push(`${event.package.name}.${String(event.symbol)}`),
);
const Late = ATTR({ name: 'Late', types: ['CODE'] }, ({ referent, replace }) =>
  replace(function (this: unknown, ...args: unknown[]) {
    return referent.apply(this, args);
  }),
);
const watched: unknown[] = [];

@Deprecated()
@Package()
class Cart {
  @Tag() @observable accessor count = 0;
  @Watch(({ value }) => watched.push(value)) @observable accessor price = 1;
  @observable @Tag() accessor rebate = 0;

  @Tag() @computed get total() {
    return this.count * this.price - this.rebate;
  }
  @Memoize() @action add(count: number) {
    this.count += count;
    this.price++;
  }
  @action @Locked() async discount() {
    this.rebate = 1;
  }
  @Late() @action empty() {
    this.count = 0;
  }
}

await check();
const cart = new Cart();
const totals: number[] = [];
autorun(() => totals.push(cart.total));
cart.add(2);
cart.add(2);
await cart.discount();
cart.empty();

assert.deepEqual(totals, [0, 4, 3, -1]);
assert.deepEqual(tagged, ['Cart.count', 'Cart.rebate', 'Cart.total']);
assert.deepEqual(watched, [2]);

class Unwatched {
  @observable @Watch(() => {}) accessor count = 0;
}
assert.throws(() => new Unwatched(), { code: 'WRONG_PLACE', message: /Put it above/ });
assert.ok([cart.add, cart.discount, cart.empty].every(isAction));
console.log('all held');
