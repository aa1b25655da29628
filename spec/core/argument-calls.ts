// Good and bad arguments for every ready-made attribute and session call, and what each call answers.
import { inspect } from 'node:util';
import { attachMembers, attrs, definePackage, reset, scalar } from 'attribute-handlers';
import * as handlers from 'attribute-handlers/handlers';
import * as session from 'attribute-handlers/session';
import { z } from 'zod';

const SCHEMA = { '~standard': { validate: (value) => ({ value }) } };

class Settings {}

const VALUES = {
  undefined: undefined,
  null: null,
  true: true,
  0: 0,
  '-1': -1,
  2: 2,
  1.5: 1.5,
  '-1.5': -1.5,
  '2 ** 31': 2 ** 31,
  '2 ** 53': 2 ** 53,
  '-(2 ** 53)': -(2 ** 53),
  NaN: Number.NaN,
  Infinity: Number.POSITIVE_INFINITY,
  '1n': 1n,
  "''": '',
  "'text'": 'text',
  "'_start'": '_start',
  "'SIGKILL'": 'SIGKILL',
  'a symbol': Symbol('s'),
  'a function': function code(_argument) {},
  'a class': Settings,
  '[]': [],
  '[1, , 3]': Object.assign([], { 0: 1, 2: 3 }),
  '{}': {},
  '{ a, b }': { a: 1, b: undefined },
  'no prototype': Object.create(null),
  'an instance': new Settings(),
  'a Map': new Map(),
  'a schema': SCHEMA,
};

const ALL = { ...handlers, ...session };

/** Puts a use where it may stand, and gives its data as a look-up sees it. */
function dataOf(name, use) {
  if (name === 'Env') {
    const owner = Object.assign(class {}, { field: 1 });
    attachMembers(owner, { field: use }, { static: true });
    return ALL.Env.get(owner, 'field', { static: true });
  }
  const isForValues = ['Cycle', 'ReadOnly', 'Watch'].includes(name);
  return ALL[name].get(use(isForValues ? scalar(1) : function work() {}));
}

const use = (name, ...args) => dataOf(name, ALL[name](...args));
const bot = () => ({ ping: session.Event('ping')(() => {}) });

function wire(options) {
  const wired = session.wireNewSession(bot(), options);
  wired.stop();
  return wired.stopped.then(() => wired.alias);
}

function fromText(text) {
  const pkg = definePackage('Texts').use(session.Recurring);
  const tick = () => {};
  pkg.mark(tick, attrs(text));
  return session.Recurring.get(tick);
}

function callEvent(name) {
  const kernel = session.createKernel();
  const wired = session.wireNewSession(
    { other: session.Event('_default')(() => 'default') },
    { kernel },
  );
  try {
    return kernel.call(wired, name);
  } finally {
    wired.stop();
  }
}

const tags = (...given) => Object.keys(handlers.talisman(definePackage('Tags'), ...given));
const NAMES = Object.keys(ALL).filter((name) => /^[A-Z]/.test(name));
const HOOK_KEYS = ['timeout', 'order', 'concurrent', 'abortable'];

/** Each is tried with every one of the values as `x`. */
const SLOTS = {
  ...Object.fromEntries(NAMES.map((name) => [`${name}(x)`, (x) => use(name, x)])),
  ...Object.fromEntries(
    HOOK_KEYS.map((key) => [`OnInit({ ${key}: x })`, (x) => use('OnInit', { [key]: x })]),
  ),
  ...Object.fromEntries(
    ['max', 'ttl', 'key'].map((key) => [
      `Memoize({ ${key}: x })`,
      (x) => use('Memoize', { [key]: x }),
    ]),
  ),
  'Env(x, schema)': (x) => use('Env', x, SCHEMA),
  "Env('A', x)": (x) => use('Env', 'A', x),
  "Event('a', x)": (x) => use('Event', 'a', x),
  "SigHandler('HUP', x)": (x) => use('SigHandler', 'HUP', x),
  'Recurring({ seconds: x })': (x) => use('Recurring', { seconds: x }),
  'Recurring({ seconds: 1, name: x })': (x) => use('Recurring', { seconds: 1, name: x }),
  "Recurring('Interval', x)": (x) => use('Recurring', 'Interval', x),
  'talisman(pkg, x)': (x) => tags(x),
  'talisman(pkg, { Tag: x })': (x) => tags({ Tag: x }),
  'createKernel(x)': (x) => Object.keys(session.createKernel(x)),
  'createKernel({ maxQueue: x })': (x) => Object.keys(session.createKernel({ maxQueue: x })),
  'wireNewSession(bot, x)': wire,
  ...Object.fromEntries(
    ['alias', 'kernel', 'maxQueue'].map((key) => [
      `wireNewSession(bot, { ${key}: x })`,
      (x) => wire({ [key]: x }),
    ]),
  ),
};

const OTHERS = {
  ...Object.fromEntries(NAMES.map((name) => [`${name}()`, () => use(name)])),
  ...Object.fromEntries(NAMES.map((name) => [`${name}(1, 2, 3)`, () => use(name, 1, 2, 3)])),
  ...Object.fromEntries(
    ['text', '', '_start', '_stop', 1, undefined].map((name) => [
      `kernel.call(session, ${inspect(name)})`,
      () => callEvent(name),
    ]),
  ),
  'options in another order': () => use('OnEnd', { order: 1, timeout: 2 }),
  'the longest timeout': () => use('OnEnd', { timeout: 2 ** 31 - 1 }),
  'inherited options': () => use('Memoize', Object.create({ max: 3 })),
  'an inherited unknown option': () => use('Memoize', Object.create({ most: 3 })),
  'an option called __proto__': () => use('Memoize', JSON.parse('{ "__proto__": 1 }')),
  'an option called toString': () => use('Memoize', { toString: 1 }),
  'several faults': () => use('Memoize', { ttl: 0, extra: 1, max: 'a' }, 2),
  'options are copied': () => {
    const options = { max: 1 };
    return use('Memoize', options)[0] === options;
  },
  "Cycle's values are a frozen copy": () => {
    const values = [1];
    const [kept] = use('Cycle', values);
    return [kept === values, Object.isFrozen(kept), Object.isFrozen(values)];
  },
  'a zod schema is kept': () => {
    const schema = z.any();
    return use('Validate', schema)[0] === schema;
  },
  'a schema that is a function': () =>
    use(
      'Validate',
      Object.assign(function type() {}, SCHEMA),
    ),
  'pairs in a text list': () => fromText('Recurring(Interval => 2, Name => beat)'),
  'an unknown pair in a text list': () => fromText('Recurring(Every => 2)'),
  'talisman without names': () => tags(),
  'talisman with names and schemas': () => tags('A', { B: SCHEMA }),
  'talisman with an empty key': () => tags({ '': SCHEMA }),
  'talisman with a symbol key': () => tags({ [Symbol('s')]: SCHEMA }),
  'a kernel of its own': () => wire({ kernel: session.createKernel(), alias: 'a', maxQueue: 1 }),
  'several faults in a session': () => wire({ kernel: 1, alias: '', maxQueue: 0, other: 1 }),
};

async function answerOf(call) {
  try {
    return inspect(await call(), {
      depth: 4,
      breakLength: Number.POSITIVE_INFINITY,
      compact: true,
    });
  } catch (error) {
    // An error that is placed in any other file keeps its place, and so differs.
    const text = error.message.replace(/^.*argument-calls\.ts:\d+: /, '');
    return `${error.code}: ${text.replace('correct the arguments. ', '')}`;
  }
}

/** For each slot, the values by the answer that they get. */
export async function answers() {
  const all = {};
  for (const [slot, call] of Object.entries(SLOTS)) {
    all[slot] = {};
    for (const [label, value] of Object.entries(VALUES)) {
      const answer = await answerOf(() => call(value));
      all[slot][answer] = [all[slot][answer] ?? [], label].flat().join(' | ');
    }
  }
  for (const [title, call] of Object.entries(OTHERS)) all[title] = await answerOf(call);
  await reset();
  return all;
}
