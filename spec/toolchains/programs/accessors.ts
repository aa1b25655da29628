// A program of its own, because some compilers cannot compile it under legacy decorators.
import { Validate, Watch } from 'attribute-handlers/handlers';
import { z } from 'zod';

const accessor: unknown[] = [];

class Cart {
  @Watch(({ value }) => accessor.push(value)) static accessor count = 0;

  @Watch(({ value }) => accessor.push(value))
  @Validate(z.array(z.number()))
  accessor items: unknown[] = [];
}

const cart = new Cart();
Cart.count = 1;
cart.items = [2];
cart.items.push(3);
try {
  cart.items.push('x');
} catch {
  accessor.push('refused');
}
console.log(`RESULTS ${JSON.stringify({ accessor })}`);
