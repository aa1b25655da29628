import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { RecentCache } from '../../handlers/calls/recent-cache.js';

test('the cache drops exactly the entry that was used longest ago', () => {
  const step = fc.tuple(
    fc.array(fc.nat(2), { maxLength: 2 }),
    fc.constantFrom('use', 'use', 'use', 'drop'),
  );
  const property = fc.property(
    fc.integer({ min: 1, max: 8 }),
    fc.array(step, { maxLength: 200, size: 'max' }),
    (max, steps) => {
      const [cache, model] = [new RecentCache(max), new Set()];
      for (const [key, action] of steps) {
        const known = cache.get(key);
        assert.is(!!known, model.delete(key.join()));
        const entry = known ?? cache.set(key, true);
        model.add(key.join());
        if (model.size > max) model.delete([...model][0]);
        if (action === 'use') continue;
        cache.delete(entry);
        model.delete(key.join());
      }
    },
  );
  fc.assert(property, { seed: 4, numRuns: 500 });
});

test.run();
