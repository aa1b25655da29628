// The parts that the generated modules are made of. Each is valid code, at least under one dialect.
//
// In a member, `SELF` is the class's name, and `MEMBER` is where a decorator of a method goes.
// A member that has a `seen` method, static or not, has its result printed.

export const SUPPORT = {
  'log.ts': `export const lines: string[] = [];
export function log(...values: unknown[]): void {
  lines.push(JSON.stringify(values));
}
export function show(made: any): void {
  // Each compiler makes up a name of its own for an anonymous class.
  log(made.name.replace(/.*default.*/, 'default').replace(/^_[a-z]+$/, ''), made.length, Object.keys(made));
  const instance = new made();
  log(instance.constructor === made, Object.getPrototypeOf(made).name, Object.keys(instance));
  for (const holder of [made, made.prototype]) {
    for (const key of Object.getOwnPropertyNames(holder).filter((each) => each.startsWith('seen')))
      log(key, (holder === made ? made : instance)[key]());
  }
}
// What emitDecoratorMetadata calls.
Object.assign(Reflect, { metadata: (key: string) => (_: unknown, member?: string) => log(key, member) });`,
  'own.ts': `import { log } from './log.js';
export function Own(...data: unknown[]): (...args: any[]) => any {
  return (_, key) => log('Own', data, typeof key === 'object' ? key.kind : key);
}
export class Holder<Value extends number> {
  constructor(readonly value: Value) {}
}
export const Bare = Own('bare');
export function Subclass(): (...args: any[]) => any {
  return (parent) => class Child extends parent {};
}`,
  'ours.ts': `import { ATTR } from 'attribute-handlers';
import { log } from './log.js';
export { attach, mark } from 'attribute-handlers';
export const Tag = ATTR({ name: 'Tag', phases: ['declare'] }, ({ type, data }) => log('Tag', type, data));`,
};

export const HEAD = `import { Package } from 'attribute-handlers';
import { Memoize } from 'attribute-handlers/handlers';
import { log, show } from '../log.js';
import { attach, mark, Tag } from '../ours.js';
import { Bare, Holder, Own, Subclass } from '../own.js';
const lineCount: number = 0;
`;

/** For a constructor's parameter that is defined further down. */
export const FOOT = 'class Later {}';

export const ON_METHODS = ['@Own(1)', '@Bare', '@Tag(1)', '@Own() @Tag()', '@Memoize()'];
export const ON_CLASSES = ['', '', '', '', '', '@Own(2)', '@Subclass()', '@Tag(2)', '@Package()'];

export const MEMBERS = [
  'constructor(_later?: Later) { SUPER }',
  'static #count = 1; static seenCount() { return [++SELF.#count, #count in SELF]; }',
  'static #secret() { return 2; } seenSecret() { return SELF.#secret(); }',
  'static first = 1; static second = this.first + 1; static seenSecond() { return this.second; }',
  'static self: unknown = this; static seenSelf() { return this.self === SELF; }',
  "static { log('block', typeof this); }",
  'static one: unknown = new SELF(); static seenOne() { return this.one instanceof SELF; }',
  'seenKeys() { return [Object.keys({ SELF: 1 }), Object.keys({ SELF }), { SELF() {} }.SELF.name]; }',
  'seenClass() { return [this.constructor === SELF, typeof SELF]; }',
  'static make() { return new SELF(); } seenMade() { return SELF.make() instanceof SELF; }',
  '#own = 3; seenOwn() { return this.#own; }',
  '@Own() field = 4;',
  '@Tag() static label?: string = "a"; static seenLabel() { return SELF.label && SELF.label.length; }',
  'MEMBER get value() { return 5; }',
  `static #outer = 6;
  static seenNested() {
    class Inner { static #inner = 7; MEMBER read() { return [SELF.#outer, Inner.#inner]; } }
    return new Inner().read();
  }`,
  `static #around = 8;
  seenAround() {
    class Inner { MEMBER static read() { return SELF.#around; } }
    return Inner.read();
  }`,
];

/** Where a class stands. `CLASS` is its keyword with its decorators, and `BODY` all that follows its name. */
export const PLACES = [
  'CLASS SELF BODY\nshow(SELF)',
  'CLASS SELF<T = string> BODY show(SELF)',
  'export CLASS SELF BODY',
  'CLASS SELF BODY\nexport { SELF as Renamed }',
  'export default CLASS SELF BODY',
  'export /* default */ default CLASS BODY',
  'function make() { CLASS SELF BODY return SELF }\nshow(make()); show(make())',
  'switch (lineCount) { default: CLASS SELF BODY show(SELF) }',
  'namespace Outer.Space { export CLASS SELF BODY }\nshow(Outer.Space.SELF)',
  'export const SELF = CLASS BODY',
  'const SELF = (CLASS BODY); show(SELF)',
  'show(CLASS SELF BODY)',
  "show({ 'a key': CLASS BODY }['a key'])",
  "show({ ['a' + lineCount]: CLASS BODY }.a0)",
  'show(new CLASS SELF BODY().constructor)',
  'export default (CLASS SELF BODY)',
];

export const STATEMENTS = [
  "log(attach({ a: 1 }, Tag('value')))",
  "mark(job, Tag('job'))\nexport function job() { return 1 }",
  "log(Own('applied')([], 'key'))",
  'let port: number | undefined = [80][0]\nif (port) new Holder(port)',
  'const settings: { port?: number } = { port: 1 }\nif (settings.port) log(new Holder(settings.port))',
  'const wide: Holder<1 | 2> = new Holder(1)\nlog(wide)',
  "try { new Holder(JSON.parse('{')) } catch { log('caught') }",
  'const wrong: string = new Holder(1).value\nlog(wrong)',
];
