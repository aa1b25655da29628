import { attachMembers, definePackage, dispose, init, Package } from 'attribute-handlers';
import { OnCheck, OnInit } from 'attribute-handlers/handlers';

const [variant, size] = process.argv.slice(2);
const count = Number(size);
let closed = 0;
const open = () => () => closed++;

class Written {
  verify() {}
  open() {
    return open();
  }
}
const Connection = Package()(attachMembers(Written, { verify: OnCheck(), open: OnInit() }));
await init();

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

async function churn(rounds) {
  for (let n = 0; n < rounds; n++) await dispose(new Connection());
}

function newPackage() {
  const pkg = definePackage('Plugin');
  pkg.mark(() => open(), OnInit());
  return pkg;
}

await churn(10_000);
closed = 0;
const make = variant === 'packages' ? newPackage : () => new Connection();
const targets = variant === 'churn' ? [] : Array.from({ length: count }, make);
await init();
const start = performance.now();
if (variant === 'churn') await churn(count);
for (const target of targets) await dispose(target);
const time = ((performance.now() - start) * 1e6) / count;
if (closed !== count) throw new Error(`closed ${closed} of ${count}`);
console.log(JSON.stringify({ time, bytes: heapUsed() }));
