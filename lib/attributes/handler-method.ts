// `@ATTR(options)` on a static method, which makes that method a handler.

import { callOf, type Origin } from '../core/location.js';
import { errorAt, handlerAsAttribute, NO_HANDLER, wrongPlace } from '../core/messages.js';
import { sourceOf } from '../core/reflection.js';
import { tick } from '../core/registry/clock.js';
import { lineageOf } from '../core/registry/package.js';
import type { Directive, Subject } from '../core/registry/records.js';
import { currentCode } from '../core/registry/referent.js';
import { setSubjectValue } from '../core/registry/subjects.js';
import { inheritFunction } from '../core/replace/inherit.js';
import type { AttributeOptions } from '../core/types/attribute.js';
import type { AnyFunction } from '../core/types/model.js';
import type { Use } from '../core/types/use.js';
import { isObject } from '../core/utils/guards.js';
import { createUse } from './adapters/create-use.js';
import { PARAM } from './declare/declare.js';
import { defineAttribute } from './define-attribute.js';

/**
 * `@MyClass.Loud()` calls the handler itself, without an event. A program may do that on purpose, so
 * a call that could be right goes through, and the error comes only where a bare TypeError would.
 */
function explainMisuse(name: string, method: AnyFunction): AnyFunction {
  const destructuresEvent = method.length && /^[^(]*\(\s*\{/.test(sourceOf(method));
  function apply(_method: AnyFunction, self: unknown, args: unknown[]): unknown {
    if (destructuresEvent ? isObject(args[0]) : args.length) return method.apply(self, args);
    const call = callOf(name, apply);
    const refuseAsDecorator = (): never => {
      throw handlerAsAttribute(call);
    };
    if (destructuresEvent) refuseAsDecorator();
    try {
      const result = method.apply(self, args);
      return result === undefined ? refuseAsDecorator : result;
    } catch (cause) {
      throw cause instanceof TypeError ? handlerAsAttribute(call, { cause }) : cause;
    }
  }
  return inheritFunction(method, new Proxy(method, { apply }));
}

function defineFromMethod(method: Subject, options: AttributeOptions): void {
  const home = method.package;
  const name = options.name ?? String(method.symbol);
  if (home.definition?.applying === method) {
    setSubjectValue(method, explainMisuse(name, method.value as AnyFunction));
  }
  defineAttribute(
    name,
    { ...options, package: options.package ?? home },
    {
      run(event, { subject }) {
        // As for any inherited static method, `this` is the subclass that uses the attribute.
        const usingPackage = lineageOf(subject.package).includes(home) ? subject.package : home;
        return (currentCode(method) as AnyFunction).call(
          usingPackage.knownClass ?? home.knownClass,
          event,
        );
      },
    },
  );
}

/** What `ATTR` returns without a handler: a decorator that makes a static method the handler. */
export function handlerMethodDecorator(call: Origin, options: AttributeOptions): Use {
  const use: Directive = {
    ...call,
    hint: NO_HANDLER,
    order: tick(),
    expand(subject, types) {
      if (subject.kind === 'function') throw errorAt('BAD_OPTION', { use }, NO_HANDLER);
      if (subject.kind !== 'method' || !subject.static || types === PARAM) {
        throw wrongPlace({ use, subject }, NO_HANDLER);
      }
      defineFromMethod(subject, options);
      return [];
    },
  };
  return createUse(use);
}
