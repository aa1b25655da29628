// Makes and keeps instances of a class with one accessor, whose changes a listener hears.
// With `written`, each instance also gets one write, for which `Watch` has put off most of its work.
const [library, content, written] = process.argv.slice(2);
const INSTANCES = 20_000;
let changes = 0;
const count = () => changes++;

const firstValue = {
  primitive: () => 0,
  array: () => [1, 2, 3],
  object: () => ({ total: 0 }),
}[content];

const CLASSES = {
  async ours() {
    const { Watch } = await import('attribute-handlers/handlers');
    return class {
      @Watch(count) accessor value = firstValue();
    };
  },
  async mobx() {
    // Its development build is slower and larger.
    process.env.NODE_ENV = 'production';
    const { observable, observe } = await import('mobx');
    return class {
      @observable accessor value = firstValue();

      constructor() {
        observe(this, 'value', count);
      }
    };
  },
};

const Model = await CLASSES[library]();

function createAndWrite() {
  const model = new Model();
  model.value = 2;
  return model;
}

const create = written ? createAndWrite : () => new Model();
const make = (length) => Array.from({ length }, create);

async function heapUsed() {
  // What a WeakRef points at is kept until the current task is over.
  await new Promise(setImmediate);
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const warmedUp = make(INSTANCES / 10);
const heapBefore = await heapUsed();
const start = performance.now();
const models = make(INSTANCES);
const time = ((performance.now() - start) * 1e6) / INSTANCES;
const bytes = ((await heapUsed()) - heapBefore) / INSTANCES;

const all = [...warmedUp, ...models];
for (const model of all) model.value = 1;
const writes = written ? 2 * all.length : all.length;
if (changes !== writes) throw new Error(`heard ${changes} of ${writes}`);
console.log(JSON.stringify({ time, bytes }));
