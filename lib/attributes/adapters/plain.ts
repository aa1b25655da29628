// The adapter for plain calls on functions, classes and other values.

import type { Origin } from '../../core/location.js';
import { badTarget, missingParentheses } from '../../core/messages.js';
import { nameOf } from '../../core/reflection.js';
import { type Branded, USE } from '../../core/registry/brands.js';
import { isListed } from '../../core/registry/declarations.js';
import { MAIN, toPackage } from '../../core/registry/package.js';
import type { Subject, UseRecord } from '../../core/registry/records.js';
import {
  createSubject,
  indexByValue,
  subjectsSharingValue,
  unindexByValue,
} from '../../core/registry/subjects.js';
import { reftype, unwrap } from '../../core/registry/values.js';
import type { AnyClass, AnyFunction } from '../../core/types/model.js';
import type { Package } from '../../core/types/package.js';
import { toKey } from '../../core/utils/guards.js';
import { classDefinitionOf } from '../declare/class-definition.js';
import { createClassSubject, declareClass } from '../declare/classes.js';
import { commitAll, prepareAll } from '../declare/declare.js';

/** The third argument of `attach`. */
export interface AttachOptions {
  /** Default: `MAIN`. A class is always its own package. */
  package?: Package | AnyClass;
  /** Default: a function's own name. A value with a symbol is listed in its package. */
  symbol?: PropertyKey;
}

export function applyPlain(
  call: Origin,
  uses: readonly UseRecord[],
  value: unknown,
  options: AttachOptions = {},
  replace?: Subject['replace'],
): unknown {
  const type = reftype(value);
  if (!type) {
    throw badTarget({ use: call }, 'an object or a function; a primitive goes in scalar()');
  }
  // A legacy class decorator without parentheses has replaced the class with its use.
  const strayUse = type === 'CODE' && (unwrap(value) as Branded)[USE];
  if (strayUse) throw missingParentheses({ use: strayUse });
  const isCode = typeof value === 'function';
  const symbol = toKey(options.symbol) ?? (isCode ? nameOf(value as AnyFunction) : 'LEXICAL');
  if (type === 'CLASS') {
    const owner = value as AnyClass;
    const pkg = toPackage(owner);
    const sourceName = options.symbol === undefined ? classDefinitionOf(pkg).sourceName : undefined;
    return declareClass(createClassSubject(pkg, owner, sourceName ?? symbol), uses);
  }

  const kind = isCode ? 'function' : 'value';
  const placement = { symbol, kind, static: false, private: false } as const;
  const subject = createSubject(toPackage(options.package ?? MAIN), placement, value);
  subject.named = options.symbol !== undefined;
  if (replace) subject.replace = replace;
  const declarations = prepareAll(subject, uses, [type]);
  indexByValue(value, subject);
  try {
    commitAll(declarations);
  } catch (error) {
    for (const peer of subjectsSharingValue(subject)) peer.value = value;
    throw error;
  }
  // A long-lived value that is wrapped again and again must not keep all its proxies alive.
  const isOnlyWrapped = declarations.every(({ handler }) => handler.wraps);
  if (isOnlyWrapped && !declarations.some(isListed) && subject.value !== value)
    unindexByValue(value, subject);
  return subject.value;
}
