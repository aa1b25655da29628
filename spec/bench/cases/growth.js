// Work whose time for each step must not grow with its size. Each gives a function that takes the steps.
import { Memoize, ReadOnly, Watch } from 'attribute-handlers/handlers';
import { measure } from './measure.js';

const [work, given] = process.argv.slice(2);
const size = Number(given);
let changes = 0;
const watch = (value) => Watch(() => changes++)(value);

/** Does `round`, which takes `size` steps, as often as it takes, and counts the changes. */
const inRounds = (round) => (steps) => {
  changes = 0;
  for (let done = 0; done < steps; done += size) round();
  return changes;
};

function search(guard) {
  const list = guard(Array.from({ length: size }, () => ({})));
  const items = [...list];
  return inRounds(() => {
    for (const [position, item] of items.entries())
      changes += Number(list.indexOf(item) === position);
  });
}

const WORKS = {
  map: () =>
    inRounds(() => {
      const map = watch(new Map());
      for (let n = 0; n < size; n++) map.set(n, n);
    }),
  set: () =>
    inRounds(() => {
      const set = watch(new Set());
      for (let n = 0; n < size; n++) set.add(n);
    }),
  buffer() {
    const bytes = watch(Buffer.alloc(size));
    return (steps) => {
      changes = 0;
      for (let n = 0; n < steps; n++) bytes.writeUInt8((bytes[5] + 1) & 255, 5);
      return changes;
    };
  },
  cycle: () =>
    inRounds(() => {
      const first = { next: {} };
      first.next.next = first;
      let node = watch(first);
      for (let n = 0; n < size; n++) {
        node = node.next;
        node.visited = n;
      }
    }),
  tree() {
    const root = { children: [] };
    for (let n = 0; n < size; n++) root.children.push({ parent: root, count: 0 });
    const children = [...watch(root).children];
    globalThis.second = watch({ root });
    return (steps) => {
      changes = 0;
      for (let n = 0; n < steps; n++) children[n % size].count++;
      return changes / 2;
    };
  },
  miss() {
    const memoized = Memoize({ max: size })(() => ++changes);
    let key = 0;
    while (key < size) memoized(key++);
    return (steps) => {
      changes = 0;
      for (let n = 0; n < steps; n++) memoized(key++);
      return changes;
    };
  },
  search: () => search(ReadOnly()),
  plainSearch: () => search((list) => list),
};

await measure(work === 'miss' ? 1_000_000 : 200_000, WORKS[work]());
