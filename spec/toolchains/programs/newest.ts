// What only the newest runtimes have.
import { unwrap } from 'attribute-handlers';
import { ReadOnly } from 'attribute-handlers/handlers';

const [shared, own] = [{ n: 1 }, { n: 2 }];
const { set, date } = ReadOnly()({
  set: new Set([shared]),
  date: Temporal.PlainDate.from('2020-01-02'),
});
const union = set.union(new Set([shared, own]));
union.add({ n: 3 });
const [first, second] = union;

const results = {
  'set operations': [
    union.size,
    unwrap(first) !== first,
    second === own,
    set.isSubsetOf(new Set([shared])),
  ],
  Temporal: Temporal.PlainDate.compare(date, date) === 0 && unwrap(date) === date,
};
console.log(`RESULTS ${JSON.stringify(results)}`);
