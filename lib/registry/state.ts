import type { Where } from '../errors/messages.js';
import type { Dispatcher } from '../types/model.js';
import type {
  AttributeRecord,
  DeclarationRecord,
  DispatcherRecord,
  PackageRecord,
  Subject,
  UseRecord,
} from './records.js';

/** What a proxy from `wrap` belongs to. */
export interface Tie {
  readonly declaration: DeclarationRecord;
  readonly traps: object;
}

/** How the command keeps a program from starting while it looks at it. */
export interface Inspection {
  readonly dispatchers: DispatcherRecord[];
  skips(declaration: DeclarationRecord): boolean;
  /** Stands in for `init` and `run`. */
  halt(): Promise<never>;
}

interface State {
  /** The source of every order and serial. */
  clock: number;
  /** By a class's prototype, and by its decorator metadata. */
  packages: WeakMap<object, PackageRecord>;
  /** The packages that have listed declarations. */
  listed: Set<PackageRecord>;
  /** Those of them with subjects that look-ups have not indexed yet. */
  unindexed: Set<PackageRecord>;
  byValue: WeakMap<object, Set<Subject>>;
  byInstance: WeakMap<object, Subject[]>;
  scalars: WeakSet<object>;
  /** From a proxy to the value directly beneath it. */
  wrapped: WeakMap<object, object>;
  ties: WeakMap<object, Tie>;
  /** Dispatchers that are awaiting a handler. */
  awaiting: Set<DispatcherRecord>;
  /** A class may be under standard decorators right now, not yet linked to its metadata. */
  defining?: PackageRecord | undefined;
  dispatcher?: DispatcherRecord;
  /** What `check`, `init`, `end` and `run` call: the dispatcher, and release 0.1.0's if that is loaded. */
  phases?: Omit<Dispatcher, 'phase'>;
  /** Is told of each class that becomes known, and of the key under which its members were declared. */
  onClass?: (pkg: PackageRecord, key: object) => void;
  /** Starts release 0.1.0's `end` as the process exits, and returns what is left waiting. */
  endOthersNow?: () => Where | undefined;
  main?: PackageRecord;
  universal?: PackageRecord;
  inspection?: Inspection;
  watchingExit?: boolean;
  /** The process hooks of `run`. */
  shutdown?: { end(): Promise<void> };
}

/** Where a use and an attribute keep their records. */
export const USE: unique symbol = Symbol.for('attribute-handlers.use.2');
export const ATTRIBUTE: unique symbol = Symbol.for('attribute-handlers.attribute.2');
export const PACKAGE: unique symbol = Symbol.for('attribute-handlers.package.2');

export interface Branded {
  [USE]?: UseRecord;
  [ATTRIBUTE]?: AttributeRecord;
  [PACKAGE]?: true;
}

// The number changes when the records change shape, so that copies which disagree stay apart.
const SHARED: unique symbol = Symbol.for('attribute-handlers.state.2');
const host = globalThis as { [SHARED]?: State };

host[SHARED] ??= {
  clock: 0,
  packages: new WeakMap(),
  listed: new Set(),
  unindexed: new Set(),
  byValue: new WeakMap(),
  byInstance: new WeakMap(),
  scalars: new WeakSet(),
  wrapped: new WeakMap(),
  ties: new WeakMap(),
  awaiting: new Set(),
};

/** One for all loaded copies of the library. */
export const state: State = host[SHARED];

/** tsc passes decorators no metadata without this symbol; the other compilers fall back to this one. */
export const METADATA: symbol = Symbol.metadata ?? Symbol.for('Symbol.metadata');
// Where built-ins are frozen this does nothing.
Reflect.set(Symbol, 'metadata', METADATA);
