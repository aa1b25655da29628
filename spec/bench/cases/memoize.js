import { Memoize } from 'attribute-handlers/handlers';
import memoize from 'memoize';
import { measure } from './measure.js';

let calls = 0;
const one = (_id) => ++calls && 1;
const memoized = process.argv[2] === 'ours' ? Memoize()(one) : memoize(one);
const KEYS = Array.from({ length: 64 }, (_, n) => `user ${n}`);

await measure(10_000_000, (rounds) => {
  let sum = 0;
  for (let n = 0; n < rounds; n++) sum += memoized(KEYS[n & 63]);
  return calls === KEYS.length ? sum : 0;
});
