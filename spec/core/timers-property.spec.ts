import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Timers } from '../../handlers/session/timers.js';

test('timers fire in the order in which they are due, and not once they are cancelled', () => {
  const plan = fc.record({ agoInHours: fc.nat(9), cancels: fc.option(fc.nat()) });
  const property = fc.property(fc.array(plan, { maxLength: 60, size: 'max' }), (plans) => {
    const [timers, set, fired, cancelled] = [new Timers(), [], [], new Set()];
    for (const [id, { agoInHours, cancels }] of plans.entries()) {
      set.push(timers.set(-3_600_000 * agoInHours, () => fired.push(id)));
      if (cancels === null) continue;
      timers.cancel(set[cancels % set.length]);
      cancelled.add(cancels % set.length);
    }
    timers.fireDue();
    const due = [...plans.keys()].filter((id) => !cancelled.has(id));
    assert.equal(
      fired,
      due.sort((a, b) => plans[b].agoInHours - plans[a].agoInHours),
    );
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

test.run();
