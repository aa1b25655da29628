import { locate } from './location.js';
import { kindOfDeclaration } from './registry/declarations.js';
import { INSPECT } from './registry/package.js';
import type { DeclarationRecord } from './registry/records.js';
import { referentOf } from './registry/referent.js';
import { replaceReferent } from './replace/replace.js';
import { noteReplacement } from './replace/undo.js';
import type { AttributeEvent } from './types/event.js';
import type { AnyType, Key, Kind, Phase } from './types/model.js';
import type { AnyAttribute, Package } from './types/package.js';

/** What an event is about: a call of a handler, or a declaration that a look-up has found. */
interface EventSource {
  readonly declaration: DeclarationRecord;
  /** The class or instance that the look-up was called with. */
  readonly lookupTarget?: object | undefined;
  readonly signal?: AbortSignal;
  /** Set if the call no longer shares the declaration's state. */
  readonly state?: Record<string, unknown>;
}

class DeclarationEvent {
  // These getters are installed as own, enumerable properties, so that they survive a spread. They
  // are getters so that the values are computed only when read.
  static #referent = function (this: DeclarationEvent): unknown {
    return referentOf(this.#source.declaration, this.#source.lookupTarget);
  };
  static #file = function (this: DeclarationEvent): string | undefined {
    return locate(this.#source.declaration.use).file;
  };
  static #line = function (this: DeclarationEvent): number | undefined {
    return locate(this.#source.declaration.use).line;
  };

  /**
   * Inherited from `Object.prototype`. Faster than `Object.defineProperty`, which has to read a
   * descriptor.
   */
  declare __defineGetter__: (key: string, getter: () => unknown) => void;
  readonly #source: EventSource;
  declare package: Package;
  declare symbol: Key;
  declare name: string;
  declare data: unknown;
  declare phase?: Phase;
  declare file: string | undefined;
  declare line: number | undefined;

  constructor(source: EventSource, phase?: Phase) {
    const { subject, use } = source.declaration;
    this.#source = source;
    this.package = subject.package;
    this.symbol = subject.symbol;
    this.__defineGetter__('referent', DeclarationEvent.#referent);
    this.name = use.name;
    this.data = use.data;
    if (phase) this.phase = phase;
    const { site } = use;
    if ('line' in site) {
      this.file = site.file;
      this.line = site.line;
    } else {
      this.__defineGetter__('file', DeclarationEvent.#file);
      this.__defineGetter__('line', DeclarationEvent.#line);
    }
  }

  get attribute(): AnyAttribute {
    return this.#source.declaration.use.attribute.facade;
  }

  get type(): AnyType {
    return this.#source.declaration.type;
  }

  get kind(): Kind | 'parameter' {
    return kindOfDeclaration(this.#source.declaration);
  }

  get index(): number | undefined {
    return this.#source.declaration.use.index;
  }

  get static(): boolean {
    return this.#source.declaration.subject.static;
  }

  get private(): boolean {
    return this.#source.declaration.subject.private;
  }

  get instance(): object | undefined {
    return this.#source.declaration.subject.instance;
  }

  get state(): Record<string, unknown> {
    const { declaration, state } = this.#source;
    declaration.state ??= {};
    return state ?? declaration.state;
  }

  get signal(): AbortSignal | undefined {
    return this.#source.signal;
  }

  /** A program may add its own signal to an event that it passes on. */
  set signal(value: AbortSignal | undefined) {
    Object.defineProperty(this, 'signal', {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }

  /** A getter, so that `replace` still works when it is destructured. */
  get replace(): (value: unknown) => void {
    return (value) => {
      const { phase = 'declare' } = this;
      const { declaration, lookupTarget } = this.#source;
      const undo = replaceReferent(declaration, value, lookupTarget);
      if (undo && phase !== 'declare') noteReplacement(declaration, phase, undo);
    };
  }

  [INSPECT](): object {
    return { ...this };
  }
}

/**
 * The event for a handler or, without a phase, an entry for a look-up. The cast is needed because
 * the public type is a union.
 */
export const HandlerEvent = DeclarationEvent as unknown as new (
  ...args: ConstructorParameters<typeof DeclarationEvent>
) => AttributeEvent;
