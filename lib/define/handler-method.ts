import { createUse } from '../adapters/create-use.js';
import { PARAM } from '../declare/declare.js';
import { fault, NO_HANDLER, wrongPlace } from '../errors/messages.js';
import type { Origin } from '../location/call-of.js';
import { tick } from '../registry/clock.js';
import { lineageOf } from '../registry/package.js';
import type { Directive, Subject } from '../registry/records.js';
import { currentCode } from '../registry/referent.js';
import type { AttributeOptions } from '../types/attribute.js';
import type { AnyFunction } from '../types/model.js';
import type { Use } from '../types/use.js';
import { defineAttribute } from './attribute.js';

function defineFromMethod(method: Subject, options: AttributeOptions): void {
  const home = method.package;
  defineAttribute(
    options.name ?? String(method.symbol),
    { ...options, package: options.package ?? home },
    {
      run(event, { subject }) {
        // As for any inherited static method, `this` is the subclass that uses it.
        const user = lineageOf(subject.package).includes(home) ? subject.package : home;
        return (currentCode(method) as AnyFunction).call(user.knownClass ?? home.knownClass, event);
      },
    },
  );
}

/** What `ATTR` gives without a handler: the decorator that makes a static method one. */
export function handlerMethod(call: Origin, options: AttributeOptions): Use {
  const use: Directive = {
    ...call,
    hint: NO_HANDLER,
    order: tick(),
    expand(subject, types) {
      if (subject.kind === 'function') throw fault('BAD_OPTION', { use }, NO_HANDLER);
      if (subject.kind !== 'method' || !subject.static || types === PARAM) {
        throw wrongPlace({ use, subject }, NO_HANDLER);
      }
      defineFromMethod(subject, options);
      return [];
    },
  };
  return createUse(use);
}
