import type { AttributeRecord, UseRecord } from './records.js';

/** The keys under which a use and an attribute keep their records, and the brand of a package. */
export const USE: unique symbol = Symbol.for('attribute-handlers.use.4');
export const ATTRIBUTE: unique symbol = Symbol.for('attribute-handlers.attribute.4');
export const PACKAGE: unique symbol = Symbol.for('attribute-handlers.package.4');

export interface Branded {
  [USE]?: UseRecord;
  [ATTRIBUTE]?: AttributeRecord;
  [PACKAGE]?: true;
}

/**
 * tsc passes decorators no metadata unless `Symbol.metadata` exists. The other compilers fall back
 * to `Symbol.for('Symbol.metadata')`, so the polyfill uses that symbol.
 */
export const METADATA: symbol = Symbol.metadata ?? Symbol.for('Symbol.metadata');
// Where built-ins are frozen this does nothing.
Reflect.set(Symbol, 'metadata', METADATA);
