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

/** The call of a handler, as its event sees it. */
interface HandlerCall {
  readonly signal: AbortSignal;
  /** The declaration whose `state` the event exposes. */
  readonly declaration: DeclarationRecord;
}

class DeclarationEvent {
  // These getters are installed as own, enumerable properties, so that they survive a spread. They
  // are getters so that the values are computed only when read.
  static #referent = function (this: DeclarationEvent): unknown {
    return referentOf(this.#declaration, this.#lookupTarget);
  };
  static #file = function (this: DeclarationEvent): string | undefined {
    return locate(this.#declaration.use).file;
  };
  static #line = function (this: DeclarationEvent): number | undefined {
    return locate(this.#declaration.use).line;
  };

  /**
   * Inherited from `Object.prototype`. Faster than `Object.defineProperty`, which has to read a
   * descriptor.
   */
  declare __defineGetter__: (key: string, getter: () => unknown) => void;
  readonly #declaration: DeclarationRecord;
  readonly #lookupTarget: object | undefined;
  readonly #call: HandlerCall | undefined;
  declare package: Package;
  declare symbol: Key;
  declare name: string;
  declare data: unknown;
  declare phase?: Phase;
  declare file: string | undefined;
  declare line: number | undefined;

  constructor(
    declaration: DeclarationRecord,
    phase?: Phase,
    lookupTarget?: object,
    call?: HandlerCall,
  ) {
    this.#call = call;
    this.#declaration = declaration;
    this.#lookupTarget = lookupTarget;
    this.package = declaration.subject.package;
    this.symbol = declaration.subject.symbol;
    this.__defineGetter__('referent', DeclarationEvent.#referent);
    this.name = declaration.use.name;
    this.data = declaration.use.data;
    if (phase) this.phase = phase;
    const { site } = declaration.use;
    if ('line' in site) {
      this.file = site.file;
      this.line = site.line;
    } else {
      this.__defineGetter__('file', DeclarationEvent.#file);
      this.__defineGetter__('line', DeclarationEvent.#line);
    }
  }

  get attribute(): AnyAttribute {
    return this.#declaration.use.attribute.facade;
  }

  get type(): AnyType {
    return this.#declaration.type;
  }

  get kind(): Kind | 'parameter' {
    return kindOfDeclaration(this.#declaration);
  }

  get index(): number | undefined {
    return this.#declaration.use.index;
  }

  get static(): boolean {
    return this.#declaration.subject.static;
  }

  get private(): boolean {
    return this.#declaration.subject.private;
  }

  get instance(): object | undefined {
    return this.#declaration.subject.instance;
  }

  get state(): Record<string, unknown> {
    const declaration = this.#call?.declaration ?? this.#declaration;
    declaration.state ??= {};
    return declaration.state;
  }

  get signal(): AbortSignal | undefined {
    return this.#call?.signal;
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
      const undo = replaceReferent(this.#declaration, value, this.#lookupTarget);
      if (undo && phase !== 'declare') noteReplacement(this.#declaration, phase, undo);
    };
  }

  [INSPECT](): object {
    return { ...this };
  }
}

/**
 * The event for a handler or, without a phase, an entry for a look-up. `lookupTarget` is the class
 * or instance that the look-up was called with. The cast is needed because the public type is a union.
 */
export const HandlerEvent = DeclarationEvent as unknown as new (
  ...args: ConstructorParameters<typeof DeclarationEvent>
) => AttributeEvent;
