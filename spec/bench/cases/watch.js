import { Watch } from 'attribute-handlers/handlers';
import onChange from 'on-change';
import { proxy, subscribe } from 'valtio/vanilla';
import { proxyMap } from 'valtio/vanilla/utils';
import { measure } from './measure.js';

const [library, work] = process.argv.slice(2);
let changes = 0;
const count = () => changes++;

function withValtio(value) {
  const state = proxy(value);
  subscribe(state, count, true);
  return state;
}

const watch = {
  ours: (value) => Watch(count)(value),
  onChange: (value) => onChange(value, count),
  valtio: withValtio,
}[library];
const FILL = 1000;

const WORKS = {
  flat(rounds) {
    const state = watch({ total: 0 });
    for (let n = 0; n < rounds; n++) state.total = n + 1;
    return changes;
  },
  deep(rounds) {
    const state = watch({ a: { b: { c: { total: 0 } } } });
    for (let n = 0; n < rounds; n++) state.a.b.c.total = n + 1;
    return changes;
  },
  fill(rounds) {
    let filled = 0;
    for (let done = 0; done < rounds; done += FILL) {
      const { map } = watch({ map: library === 'valtio' ? proxyMap() : new Map() });
      for (let n = 0; n < FILL; n++) map.set(n, n);
      filled += map.size;
    }
    // valtio tells of several writes for one `set`.
    return changes >= filled ? filled : 0;
  },
};

await measure(work === 'fill' ? 10_000 : 500_000, (rounds) => {
  changes = 0;
  return WORKS[work](rounds);
});
