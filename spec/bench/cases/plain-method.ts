// Calls a method that has no attribute, on many instances of a class that has one elsewhere.
import { init, Package } from 'attribute-handlers';
import { Deprecated, OnInit } from 'attribute-handlers/handlers';
import { measure } from './measure.js';

const [variant, lineage] = process.argv.slice(2);
const INSTANCES = 10_000;
let handled = 0;
console.warn = () => handled++;

const nothing = () => {};
const onClass = variant === 'deprecated' ? Deprecated() : nothing;
const onMethod = variant === 'hooked' ? OnInit() : nothing;

@Package()
@onClass
class Box {
  width = 1;
  height = 1;
  depth = 1;

  @onMethod
  open() {
    handled++;
  }

  volume() {
    return this.width * this.height * this.depth;
  }
}

class Crate extends Box {}

const Made = lineage === 'subclass' ? Crate : Box;
const boxes = Array.from({ length: INSTANCES }, () => new Made());
await init();
const expected = { plain: 0, hooked: INSTANCES, deprecated: 1 }[variant];
if (handled !== expected) throw new Error(`handled ${handled} of ${expected}`);

function totalVolume() {
  let total = 0;
  for (const box of boxes) total += box.volume();
  return total;
}

// A shorter run may be over before the engine has optimised it.
await measure(100_000_000, (calls) => {
  let total = 0;
  for (let done = 0; done < calls; done += INSTANCES) total += totalVolume();
  return total;
});
