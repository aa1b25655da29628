import { asWrapperOf, behindProxies } from '../../core/replace/inherit.js';
import type { AroundCall } from '../../core/types/around.js';
import type { AnyFunction, Key } from '../../core/types/model.js';
import { badProceed } from './messages.js';

export type CallHandler = (call: AroundCall) => unknown;

export function isAsync(code: AnyFunction): boolean {
  return Reflect.get(behindProxies(code), Symbol.toStringTag) === 'AsyncFunction';
}

/** The caller of an async function expects a promise, also for a cached result or a throw. */
function givingPromise(handler: CallHandler): CallHandler {
  return (call) => {
    try {
      return Promise.resolve(handler(call));
    } catch (error) {
      return Promise.reject(error);
    }
  };
}

/** As `code.apply`, which is slow for a list that a closure holds. Most calls have few arguments. */
function applyTo(code: AnyFunction, self: unknown, args: unknown[]): unknown {
  switch (args.length) {
    case 0:
      return code.call(self);
    case 1:
      return code.call(self, args[0]);
    case 2:
      return code.call(self, args[0], args[1]);
    default:
      return code.apply(self, args);
  }
}

/**
 * A function that passes for `code`, and gives each of its calls to the handler. `proceed` calls
 * `callee`, which differs from `code` for an inherited method.
 */
export function wrapCalls(
  code: AnyFunction,
  given: CallHandler,
  event: AroundCall['event'],
  symbol: Key = event.symbol,
  callee: AnyFunction = code,
): AnyFunction {
  const { data } = event;
  const handler = isAsync(code) && !isAsync(given) ? givingPromise(given) : given;
  // Written as a method, so that `new` fails instead of making an object of the wrong class.
  const { wrapper } = {
    wrapper(this: unknown, ...args: unknown[]): unknown {
      const proceed = (otherArgs = args): unknown => {
        if (!Array.isArray(otherArgs)) throw badProceed(event);
        return applyTo(callee, this, otherArgs);
      };
      return handler({ self: this, args, proceed, data, symbol, event });
    },
  };
  const result = asWrapperOf(code, wrapper);
  // With an async handler the wrapper is async too, which an `around` on its class has to see.
  return isAsync(given) ? Object.setPrototypeOf(result, Object.getPrototypeOf(given)) : result;
}
