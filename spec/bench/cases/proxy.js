import { wrap } from 'attribute-handlers';
import { Validate } from 'attribute-handlers/handlers';
import { z } from 'zod';
import { measure } from './measure.js';

const [variant, shape] = process.argv.slice(2);
let writes = 0;
const count = () => writes++;
const traps = {
  get: (target, key) => target[key],
  set(target, key, value) {
    count();
    target[key] = value;
    return true;
  },
};

class Counter {
  total = 0;
}
const real = shape === 'instance' ? new Counter() : { total: 0 };
const wrapped = {
  hand: () => new Proxy(real, traps),
  ours: () => wrap({ name: 'Counted' }, () => traps)()(real),
  deep: () => wrap({ name: 'Counted', deep: true }, () => traps)()(real),
  validate: () => Validate(z.object({ total: z.number() }).refine(() => count() >= 0))(real),
}[variant]();

await measure(2_000_000, (rounds) => {
  writes = 0;
  for (let n = 0; n < rounds; n++) wrapped.total = wrapped.total + 1;
  return writes;
});
