import { EventEmitter } from 'node:events';
import { inspect } from 'node:util';
import { unwrap, wrap } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, throwsCode } from '../support/expect.js';
import { Deep, logging, PASS_THROUGHS } from '../support/wraps.js';

class Vault {
  #items = [{ id: 1 }];
  get size() {
    return this.#items.length;
  }
  sameSize(other) {
    return other.#items.length === this.size;
  }
  async first() {
    return this.#items[0];
  }
  *[Symbol.iterator]() {
    yield* this.#items;
  }
}

class Registry extends Map {
  put(key) {
    return super.set(key, true);
  }
}

for (const [how, pass] of Object.entries(PASS_THROUGHS)) {
  test(`${how}: built-ins behave as themselves`, async () => {
    const map = pass(new Registry([['a', { n: 1 }]]));
    assert.is(map.put('b'), map);
    assert.equal([map.size, map.get('a').n, [...map.keys()]], [2, 1, ['a', 'b']]);
    assert.is(map.get, map.get);
    map.forEach((_value, _key, self) => void assert.is(self, map));
    assert.instance(map, Registry);
    assert.equal([...pass(new Set([1, 2]))], [1, 2]);
    assert.is(JSON.stringify(pass({ at: new Date(0) })), '{"at":"1970-01-01T00:00:00.000Z"}');
    assert.is(+pass(new Date(5)), 5);
    assert.is('a-b-c'.replace(pass(/-/g), '+'), 'a+b+c');
    assert.equal((await pass(Promise.resolve({ n: 1 }))).n, 1);
    const url = pass(new URL('http://localhost/a'));
    url.pathname = '/b';
    url.searchParams.set('q', '1');
    assert.is(`${url}`, 'http://localhost/b?q=1');
    const bytes = pass(new Uint8Array([3, 1]));
    bytes[1] = 2;
    assert.equal([bytes.length, ...bytes.sort(), ...bytes.subarray(1)], [2, 2, 3, 3]);
    assert.is(pass(Buffer.from('hi')).toString('hex'), '6869');
    assert.match(pass(new RangeError('far')).stack, 'far');
    assert.equal([...pass([1, 2].values())], [1, 2]);
  });

  test(`${how}: classes behave as themselves`, async () => {
    const vault = pass(new Vault());
    assert.equal([vault.size, vault.sameSize(vault), (await vault.first()).id], [1, true, 1]);
    assert.is([...vault][0].id, 1);
    for (const [source, on, off, emit] of [
      [new EventEmitter(), 'on', 'off', (self) => self.emit('ping')],
      [
        new EventTarget(),
        'addEventListener',
        'removeEventListener',
        (self) => self.dispatchEvent(new Event('ping')),
      ],
    ]) {
      const emitter = pass(source);
      let heard = 0;
      const listener = () => heard++;
      emitter[on]('ping', listener);
      emit(emitter);
      emitter[off]('ping', listener);
      emit(emitter);
      assert.is(heard, 1);
    }
  });

  test(`${how}: frozen objects, cycles and printing`, () => {
    const frozen = pass(Object.freeze({ inner: Object.freeze([{ n: 1 }]), method() {} }));
    assert.ok(Object.isFrozen(frozen) && Object.isFrozen(frozen.inner));
    assert.is({ ...frozen }.inner, frozen.inner);
    assert.is(frozen.method, frozen.method);
    assert.throws(
      () => Object.assign(frozen, { inner: 1 }),
      (error) => error instanceof TypeError,
    );
    const ring = { list: [new Map([[1, 2]])] };
    ring.self = ring;
    const wrapped = pass(ring);
    assert.is(wrapped.self.self, wrapped.self);
    assert.match(inspect(wrapped), inspect(ring));
  });
}

test('a trap may change what a frozen object gives', () => {
  const Doubled = wrap({ name: 'Doubled' }, () => ({ get: (target, key) => target[key] * 2 }));
  const frozen = Doubled()(Object.freeze({ n: 1 }));
  assert.equal([frozen.n, { ...frozen }.n], [2, 2]);
});

test('deep gives one proxy per object, also out of what was frozen afterwards', () => {
  const { Logged, log } = logging({ deep: true });
  const shared = { n: 1 };
  const raw = { a: shared, map: new Map([['k', shared]]), set: new Set([shared]) };
  const tree = Logged()(raw);
  Object.freeze(raw);
  for (const found of [tree.map.get('k'), [...tree.set][0], [...tree.map][0][1]]) {
    assert.is(found, tree.a);
  }
  tree.a.n = 2;
  assert.equal([log, shared.n], [['set n'], 2]);
});

for (const layers of [1, 2]) {
  test(`under ${layers} wraps, a proxy stored back is not wrapped twice, and is found`, () => {
    const { Logged, log } = logging({ deep: true });
    const item = { n: 1 };
    const inner = Logged()({ list: [item], set: new Set() });
    const tree = layers === 2 ? Deep()(inner) : inner;
    const [wrapped] = tree.list;
    tree.copy = wrapped;
    assert.is(unwrap(tree).copy, item);
    for (const list of [tree.list, Object.assign(tree, { fresh: [...tree.list] }).fresh]) {
      assert.is(list[0], wrapped);
      for (const sought of [item, wrapped]) {
        assert.equal(
          [list.includes(sought), list.indexOf(sought), list.lastIndexOf(sought)],
          [true, 0, 0],
        );
      }
      assert.not(list.includes({ n: 1 }));
    }
    tree.set.add(wrapped);
    tree.freshSet = new Set([wrapped]);
    for (const set of [tree.set, tree.freshSet]) assert.ok(set.has(item) && set.has(wrapped));
    log.length = 0;
    tree.fresh[0].n = 2;
    assert.equal(log, ['set n']);
  });
}

test('call sees methods of both kinds, and may change the arguments', () => {
  const calls = [];
  const Spied = wrap({ name: 'Spied' }, () => ({
    call(_target, key, args, proceed) {
      calls.push(key);
      return proceed(args.map((arg) => arg * 2));
    },
  }));
  const [list, set, literal] = [[], new Set(), { echo: (n) => n }].map((value) => Spied()(value));
  list.push(1);
  set.add(1);
  assert.equal([unwrap(list), unwrap(set), literal.echo(2)], [[2], new Set([2]), 4]);
  assert.equal(calls, ['push', 'add', 'echo']);
});

test("where private members were missed, the error names self: 'real'", async () => {
  // The class that has them is not among the prototypes, so there is nothing to detect.
  const disguise = () => {
    const { constructor: _, ...members } = Object.getOwnPropertyDescriptors(Vault.prototype);
    return Object.setPrototypeOf(new Vault(), Object.defineProperties({}, members));
  };
  const missed = Deep()(disguise());
  throwsCode(() => missed.size, 'NEEDS_REAL_SELF', "self: 'real'");
  throwsCode(() => missed.sameSize(missed), 'NEEDS_REAL_SELF');
  await rejectsCode(missed.first(), 'NEEDS_REAL_SELF');
  assert.is(logging({ self: 'real' }).Logged()(disguise()).size, 1);
});

test('a colour or a static private member is not taken for a private one', () => {
  const { Logged, log } = logging();
  const Paint = Logged()(
    class Paint {
      static #made = 0;
      static count() {
        // biome-ignore lint/complexity/noThisInStatic: `this` is the proxy, which is the point
        return ++this.#made;
      }
      whiten() {
        this.colour = '#fff';
      }
    },
  );
  new Paint().whiten();
  assert.equal([log, Paint.count()], [['set colour'], 1]);
});

test("a method's own TypeError is not taken for a missed private member", () => {
  const thrown = new TypeError('invalid private key');
  class Signer {
    sign() {
      throw thrown;
    }
  }
  assert.throws(
    () => Deep()(new Signer()).sign(),
    (error) => error === thrown,
  );
});

test('a wrapped class keeps a static member that is a class with private members', () => {
  const Outer = Deep()(
    class {
      static Inner = class {
        static kind = 'inner';
        #count = 1;
        count() {
          return this.#count;
        }
      };
    },
  );
  assert.is(Outer.Inner, unwrap(Outer).Inner);
});

test("self: 'proxy' overrules the detection, except for built-ins", () => {
  const { Logged, log } = logging({ self: 'proxy' });
  class Linker {
    link() {
      this.target = 'page.#top';
    }
  }
  Logged()(new Linker()).link();
  assert.equal([log, Logged()(new Set([1])).size], [['set target'], 1]);
});

test.run();
