import type { AttributeEvent, Location, Schema } from 'attribute-handlers';
import { isObject } from '../../lib/core/utils/guards.js';
import { parseFrame } from '../../lib/core/utils/stack-frame.js';
import { badSetting, readTooEarly } from '../messages.js';
import { parseVariable } from './parse-variable.js';

export type EnvEvent = AttributeEvent<'SCALAR', [name: string, schema: Schema]>;

/** The first read of the field while the variable had this text. */
interface EarlyRead {
  text: string | undefined;
  value: unknown;
  /** Its stack is formatted only for a warning, since that takes milliseconds. */
  trace: Error;
}

/** The frames of a wrapper class that passes a read on to the class as written. */
const FORWARDING_FRAME = /^\s*at (Object\.get |Reflect\.get |\S*get \[as )/;

function readerOf({ trace }: EarlyRead): Location {
  const frames = String(trace.stack).split('\n').slice(1);
  return parseFrame(frames.find((frame) => !FORWARDING_FRAME.test(frame)) ?? '');
}

function ordinaryField(value: unknown): PropertyDescriptor {
  return { value, writable: true, enumerable: true, configurable: true };
}

/** One static field with `Env`. */
export class SettingField {
  #earlyReads: EarlyRead[] = [];
  /** True while the schema runs, which may read this very field for a default. */
  #isParsing = false;
  /** The getter that serves early reads, once there is one. */
  #getter: (() => unknown) | undefined;

  constructor(private readonly event: EnvEvent) {}

  /** Makes the field parse its variable whenever it is read, until something is written to it. */
  serveEarlyReads(owner: object): void {
    const { symbol, kind } = this.event;
    const own = Object.getOwnPropertyDescriptor(owner, symbol);
    const isOrdinary = own ? own.writable && own.configurable : Object.isExtensible(owner);
    if (kind !== 'field' || this.event.private || !isOrdinary) return;
    const oldValue = (): unknown => (own ? own.value : Object.getPrototypeOf(owner)[symbol]);
    /** Holds what was written if the class has been sealed since, and so cannot get its field back. */
    let written: { value: unknown } | undefined;
    const get = (): unknown => (written ? written.value : this.#readEarly(oldValue, get));
    function set(this: object, value: unknown): void {
      if (!Reflect.defineProperty(this, symbol, ordinaryField(value))) written = { value };
    }
    this.#getter = get;
    Object.defineProperty(owner, symbol, { get, set, enumerable: true, configurable: true });
  }

  /** For `check`: parses the variable as it is now, and leaves an ordinary field. */
  fill(): void {
    const { event } = this;
    const text = this.#variableText();
    const value = this.#whileParsing(() => {
      const setting = parseVariable(event.data[1], text);
      if (setting.problem) throw badSetting(event, event.data[0], setting.problem());
      return setting.value;
    });
    event.referent.value = value;
    // A wrapper class may have a copy of the getter, which that write has not replaced.
    const owner = this.#getter && event.package.class;
    if (owner && Object.getOwnPropertyDescriptor(owner, event.symbol)?.get === this.#getter) {
      Reflect.set(owner, event.symbol, value);
    }
    // Each parse makes new objects, so those count as the same if they come from the same text.
    const differs = (read: EarlyRead): boolean =>
      isObject(value) ? read.text !== text : !Object.is(read.value, value);
    const wrong = this.#earlyReads.splice(0).find(differs);
    if (wrong) console.error(readTooEarly(event, event.data[0], readerOf(wrong)));
  }

  #variableText(): string | undefined {
    return globalThis.process?.env[this.event.data[0]];
  }

  #readEarly(oldValue: () => unknown, getter: () => unknown): unknown {
    if (this.#isParsing) return oldValue();
    const text = this.#variableText();
    const known = this.#earlyReads.find((read) => read.text === text);
    if (known) return known.value;
    const setting = this.#whileParsing(() => parseVariable(this.event.data[1], text));
    const trace = new Error();
    Error.captureStackTrace?.(trace, getter);
    const value = setting.problem ? oldValue() : setting.value;
    this.#earlyReads.push({ text, value, trace });
    return value;
  }

  #whileParsing<Result>(work: () => Result): Result {
    this.#isParsing = true;
    try {
      return work();
    } finally {
      this.#isParsing = false;
    }
  }
}
