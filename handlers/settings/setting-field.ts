import { type AttributeEvent, type Location, type Schema, unwrap } from 'attribute-handlers';
import { isObject } from '../../lib/core/utils/guards.js';
import { parseFrame } from '../../lib/core/utils/stack-frame.js';
import {
  assignmentLost,
  badSetting,
  firstValueLost,
  readTooEarly,
  readWhileInvalid,
} from '../messages.js';
import { parseVariable } from './parse-variable.js';

export type EnvEvent = AttributeEvent<'SCALAR', [name: string, schema: Schema]>;

/** The first read of the field while the variable had this text. */
interface EarlyRead {
  text: string | undefined;
  value: unknown;
  /** Says what is wrong with the variable, if something is. */
  problem: (() => string) | undefined;
  /** Its stack is formatted only for a warning, since that takes milliseconds. */
  trace: Error;
}

/** The frames of a wrapper class that passes a read on to the class as written. */
const FORWARDING_FRAME = /^\s*at (Object\.get |Reflect\.get |\S*get \[as )/;

function readerOf({ trace }: EarlyRead): Location {
  const frames = String(trace.stack).split('\n').slice(1);
  return parseFrame(frames.find((frame) => !FORWARDING_FRAME.test(frame)) ?? '');
}

function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null;
}

function ordinaryField(value: unknown): PropertyDescriptor {
  return { value, writable: true, enumerable: true, configurable: true };
}

/** Each parse makes new objects. They count as the same if each of their entries is. */
function isSameValue(earlier: unknown, value: unknown): boolean {
  if (Object.is(earlier, value)) return true;
  if (!isObject(value) || !isObject(earlier)) return false;
  const [before, now] = [Object.entries(earlier).flat(), Object.entries(value).flat()];
  const isKnown = now.length > 0 || Array.isArray(value);
  return (
    isKnown && before.length === now.length && now.every((part, index) => part === before[index])
  );
}

/** Two objects also count as the same if they were parsed from the same text. */
function isSameSetting(read: EarlyRead, text: string | undefined, value: unknown): boolean {
  const areObjects = isObject(value) && isObject(read.value);
  return (areObjects && read.text === text) || isSameValue(read.value, value);
}

/** The fields that were read while their variable was bad, and that `check` has not come to. */
const readWhileBad = new Set<SettingField>();

/** The reader may have crashed on what it got, before `check` could name the variable. */
function explainAtExit(status: number): void {
  if (status) for (const field of readWhileBad) field.printBadRead();
}

/** One static field with `Env`. */
export class SettingField {
  #earlyReads: EarlyRead[] = [];
  /** The reads before the first `check`, until they are warned of. No `reset` runs a module again. */
  #readsAtImport: EarlyRead[] | undefined;
  /** True while the schema runs, which may read this very field for a default. */
  #isParsing = false;
  /** The getter that serves early reads, once there is one. */
  #getter: (() => unknown) | undefined;

  /** Whether the field had an initializer, whose loss has not been warned of yet. */
  #hasFirstValue: boolean | undefined;
  /** Whether the program has assigned to the field while it was waiting for `check`. */
  #isAssigned = false;

  constructor(private readonly event: EnvEvent) {}

  /** Makes the field parse its variable whenever it is read, until something is written to it. */
  serveEarlyReads(owner: object): void {
    const { symbol, kind } = this.event;
    const own = Object.getOwnPropertyDescriptor(owner, symbol);
    const isOrdinary = own ? own.writable && own.configurable : Object.isExtensible(owner);
    if (kind !== 'field' || this.event.private || !isOrdinary) return;
    this.#hasFirstValue ??= isGiven(own?.value);
    const oldValue = (): unknown => (own ? own.value : Object.getPrototypeOf(owner)[symbol]);
    /** Holds what was written if the class has been sealed since, and so cannot get its field back. */
    let written: { value: unknown } | undefined;
    const get = (): unknown => (written ? written.value : this.#readEarly(oldValue, get));
    const field = this;
    function set(this: object, value: unknown): void {
      if (unwrap(this) === unwrap(owner)) field.#isAssigned = true;
      if (!Reflect.defineProperty(this, symbol, ordinaryField(value))) written = { value };
    }
    this.#getter = get;
    Object.defineProperty(owner, symbol, { get, set, enumerable: true, configurable: true });
  }

  /** For `check`: parses the variable as it is now, and leaves an ordinary field. */
  fill(): void {
    const { event } = this;
    const text = this.#variableText();
    const earlyReads = this.#earlyReads.splice(0);
    readWhileBad.delete(this);
    const value = this.#whileParsing(() => {
      const setting = parseVariable(event.data[1], text);
      if (setting.problem) throw badSetting(event, event.data[0], setting.problem());
      return setting.value;
    });
    this.#warnOfLostValue(text, value);
    event.referent.value = value;
    // A wrapper class may have a copy of the getter, which that write has not replaced.
    const owner = this.#getter && event.package.class;
    if (owner && Object.getOwnPropertyDescriptor(owner, event.symbol)?.get === this.#getter) {
      Reflect.set(owner, event.symbol, value);
    }
    this.#isAssigned = false;
    this.#readsAtImport ??= earlyReads;
    // A program that reads early again after a reset has probably made anew what had the old value.
    this.#warnOfOtherValue(earlyReads.length ? earlyReads : this.#readsAtImport, text, value);
  }

  printBadRead(): void {
    const { event } = this;
    const read = this.#earlyReads.findLast(({ problem }) => problem);
    if (read?.problem)
      console.error(readWhileInvalid(event, event.data[0], readerOf(read), read.problem()));
  }

  #warnOfOtherValue(reads: EarlyRead[], text: string | undefined, value: unknown): void {
    const wrong = reads.find((read) => !isSameSetting(read, text, value));
    if (!wrong) return;
    this.#readsAtImport = [];
    console.error(
      readTooEarly(this.event, this.event.data[0], readerOf(wrong), wrong.text === text),
    );
  }

  /** Warns if `value` is about to replace one that the program has given the field. */
  #warnOfLostValue(text: string | undefined, value: unknown): void {
    const { event } = this;
    this.#hasFirstValue ??= isGiven(unwrap(event.referent).value);
    if (this.#isAssigned && !isSameValue(event.referent.value, value)) {
      console.error(assignmentLost(event, event.data[0]));
    } else if (this.#hasFirstValue && !text && value === undefined) {
      this.#hasFirstValue = false;
      console.error(firstValueLost(event, event.data[0]));
    }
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
    this.#earlyReads.push({ text, value, problem: setting.problem, trace });
    if (setting.problem) {
      readWhileBad.add(this);
      globalThis.process?.off?.('exit', explainAtExit).on('exit', explainAtExit);
    }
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
