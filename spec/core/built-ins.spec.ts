// Each common built-in inside a deep wrap, used as a program would. The manual says which are guarded.
import strict from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { spawn } from 'node:child_process';
import { createHash, createHmac, createSecretKey, subtle } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { open } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { runInNewContext, runInThisContext } from 'node:vm';
import { unwrap } from 'attribute-handlers';
import { ReadOnly, Validate, Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { read } from '../docs/samples.js';
import { throwsCode } from '../support/expect.js';

/** By name: the source that makes one, a use that only reads, and what that gives. Some have a write too. */
const IN_EVERY_REALM = {
  Array: ['[1, 2]', (list) => list.map((n) => n * 2).join(), '2,4', (list) => list.push(1)],
  Map: ['new Map([[1, { n: 2 }]])', (map) => [...map.values()][0].n, 2, (map) => map.set(2, 2)],
  Set: ['new Set([1])', (set) => [...set].join(), '1', (set) => set.add(2)],
  WeakMap: ['new WeakMap()', (map) => map.has({}), false, (map) => map.set({}, 1)],
  WeakSet: ['new WeakSet()', (set) => set.has({}), false, (set) => set.add({})],
  WeakRef: ['new WeakRef(Math)', (reference) => reference.deref().PI, Math.PI],
  Date: [
    'new Date(1234)',
    (date) => `${+new Date(date)} ${+structuredClone(date)}`,
    '1234 1234',
    (date) => date.setTime(1),
  ],
  RegExp: ['/a/g', (pattern) => 'aba'.replaceAll(new RegExp(pattern), 'c'), 'cbc'],
  Promise: ['Promise.resolve({ n: 1 })', async (promise) => (await promise).n, 1],
  Error: ['new RangeError("far")', (error) => `${error}`, 'RangeError: far'],
  Generator: ['(function* () { yield 1; })()', (items) => [...items].join(), '1'],
  Uint8Array: ['new Uint8Array([1, 2])', (bytes) => bytes.join(), '1,2', (bytes) => bytes.fill(0)],
  DataView: [
    'new DataView(new ArrayBuffer(2))',
    (view) => view.getInt8(0),
    0,
    (view) => view.setInt8(0, 1),
  ],
  ArrayBuffer: ['new ArrayBuffer(2)', (buffer) => new Uint8Array(buffer).length, 2],
  Intl: ['new Intl.NumberFormat("en")', (numbers) => [1000].map(numbers.format)[0], '1,000'],
};

async function exchange(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  server.on('connection', (socket) => socket.end('hi'));
  const { socket } = ReadOnly()({ socket: connect(server.address().port, '127.0.0.1') });
  return text(socket).finally(() => server.close());
}

const HMAC = { name: 'HMAC', hash: 'SHA-256' };
const OF_NODE = {
  Buffer: [
    () => Buffer.from('hi'),
    (bytes) => bytes.toString('hex'),
    '6869',
    (bytes) => bytes.write('x'),
  ],
  URL: [() => new URL('http://localhost/a'), (url) => new URL('b', url).pathname, '/b'],
  URLSearchParams: [
    () => new URLSearchParams('a=1'),
    (query) => `${query}`,
    'a=1',
    (query) => query.set('a', '2'),
  ],
  Headers: [
    () => new Headers({ a: '1' }),
    (headers) => new Headers(headers).get('a'),
    '1',
    (headers) => headers.set('b', '1'),
  ],
  FormData: [() => new FormData(), (form) => form.has('a'), false, (form) => form.set('a', '1')],
  EventEmitter: [() => new EventEmitter(), (emitter) => emitter.emit('ping'), false],
  EventTarget: [() => new EventTarget(), (target) => target.dispatchEvent(new Event('ping')), true],
  AbortController: [
    () => new AbortController(),
    (controller) => controller.abort() ?? controller.signal.aborted,
    true,
  ],
  AbortSignal: [() => AbortSignal.abort(), (signal) => AbortSignal.any([signal]).aborted, true],
  Readable: [() => Readable.from(['a', 'b']), text, 'ab'],
  PassThrough: [() => new PassThrough(), (stream) => text(stream.end('a')), 'a'],
  ReadableStream: [() => new Blob(['a']).stream(), text, 'a'],
  Blob: [() => new Blob(['a']), (blob) => new Response(blob).text(), 'a'],
  Request: [
    () => new Request('http://localhost/'),
    (request) => new Request(request).method,
    'GET',
  ],
  Response: [() => new Response('a'), (response) => response.text(), 'a'],
  TextDecoder: [() => new TextDecoder(), (decoder) => decoder.decode(Buffer.from('a')), 'a'],
  KeyObject: [
    () => createSecretKey(Buffer.alloc(8)),
    (key) => createHmac('sha256', key).digest().length,
    32,
  ],
  CryptoKey: [
    () => subtle.generateKey(HMAC, false, ['sign']),
    async (key) => (await subtle.sign(HMAC, key, Buffer.alloc(1))).byteLength,
    32,
  ],
  Hash: [() => createHash('md5'), (hash) => hash.update('a').digest().length, 16],
  Server: [createServer, exchange, 'hi'],
  Timeout: [() => setTimeout(assert.unreachable, 500), clearTimeout, undefined],
  ChildProcess: [
    () => spawn(process.execPath, ['-v']),
    async (child) => (await once(child, 'exit'))[0],
    0,
  ],
  FileHandle: [() => open(process.execPath), async (file) => (await file.close()) ?? file.fd, -1],
  MessagePort: [() => new MessageChannel().port1, (port) => port.close(), undefined],
  AsyncLocalStorage: [
    () => new AsyncLocalStorage(),
    (storage) => storage.run(1, () => storage.getStore()),
    1,
  ],
};

const inRealm = (title, evaluate) =>
  Object.entries(IN_EVERY_REALM).map(([name, [source, ...rest]]) => [
    name,
    title,
    () => evaluate(source),
    ...rest,
  ]);
const CASES = [
  ...inRealm('', runInThisContext),
  ...inRealm(' of another realm', runInNewContext),
  ...Object.entries(OF_NODE).map(([name, row]) => [name, '', ...row]),
];

function isGuardedInManual(name) {
  const rows = read('docs/wrapping.md')
    .split('\n')
    .filter((line) => /^\| \*\*.*`/.test(line) && line.includes(`\`${name}\``));
  assert.is(rows.length, 1, `the manual has ${name} once`);
  return rows[0].startsWith('| **Guarded');
}

for (const [name, realm, make, use, expected, write] of CASES) {
  test(`${name}${realm} works inside each guard, as the manual says`, async () => {
    const made = async () => (name === 'Promise' ? { value: make() } : { value: await make() });
    for (const guard of [ReadOnly(), Watch(() => {}), Validate(z.any())]) {
      const { value } = guard(await made());
      assert.is(unwrap(value) !== value, isGuardedInManual(name));
      assert.is(await use(value), expected);
    }
    if (!write) return;
    const fixed = ReadOnly()(await made());
    throwsCode(() => write(fixed.value), 'READ_ONLY');
    const paths = [];
    write(Watch(({ path }) => paths.push(path[0]))(await made()).value);
    assert.equal(paths, ['value']);
  });
}

test('a wrapped Date compares as the Date it is, and follows its original', () => {
  const raw = { at: new Date(1234), later: new Date(5678) };
  const { at, later } = ReadOnly()(raw);
  strict.deepEqual(at, new Date(1234));
  strict.notDeepEqual(at, later);
  raw.at.setTime(1);
  assert.is(at.getTime(), 1);
  const limited = Validate(z.date().max(new Date(9)))(new Date(1));
  throwsCode(() => limited.setTime(10), 'INVALID_VALUE');
  assert.is(+new Date(limited), 1);
});

test('a collection of another realm is validated, and has a previous', () => {
  const map = Validate(z.any().refine(({ size }) => size < 2))(
    runInNewContext('new Map([[1, 1]])'),
  );
  throwsCode(() => map.set(2, 2), 'INVALID_VALUE');
  const sizes = [map.size];
  Watch(({ previous }) => sizes.push(previous.size))(runInNewContext('new Set([1])')).add(2);
  assert.equal(sizes, [1, 1]);
});

test.run();
