import 'reflect-metadata';
import { ATTR, attachMembers } from 'attribute-handlers';
import { measure } from './measure.js';

const [variant, depth] = process.argv.slice(2);
const KEYS = ['list', 'show', 'create', 'remove'];
const Route = ATTR({ name: 'Route', phases: [] });

const classes = Array.from({ length: 16 }, () => {
  let owner = class {};
  for (const key of KEYS) {
    owner.prototype[key] = () => {};
    attachMembers(owner, { [key]: Route(1) });
    Reflect.defineMetadata('route', [1], owner.prototype, key);
  }
  for (let level = 0; level < Number(depth); level++) owner = class extends owner {};
  return owner;
});

const targets = {
  ours: classes,
  instance: classes.map((Owner) => new Owner()),
  reflect: classes.map(({ prototype }) => prototype),
}[variant];
const get =
  variant === 'reflect' ? (target, key) => Reflect.getMetadata('route', target, key) : Route.get;

await measure(4_000_000, (count) => {
  let found = 0;
  for (let n = 0; n < count; n++) found += get(targets[n & 15], KEYS[(n >> 4) & 3])[0];
  return found;
});
