import {
  type AnyFunction,
  type AttributeEvent,
  type Schema,
  type Traps,
  unwrap,
  wrap,
} from 'attribute-handlers';
import { z } from 'zod';
import { writeGuard } from './changes/write-guard.js';
import { asyncSchema, cannotRehearse, invalidValue, USE_ACCESSOR } from './messages.js';
import { schemaArgument } from './schemas/arguments.js';
import { describeIssues, parseNow } from './schemas/parse.js';

type Parse = (what: string, value: unknown) => unknown;

function parserFor(event: AttributeEvent, schema: Schema): Parse {
  return (what, value) => {
    const result = parseNow(schema, value);
    if (!result) throw asyncSchema(event);
    if (!result.issues) return result.value;
    throw invalidValue(event, what, describeIssues(result.issues));
  };
}

function functionTraps(code: AnyFunction, parse: Parse): Traps<AnyFunction> {
  const apply = (target: AnyFunction, self: unknown, args: unknown[]): unknown =>
    Reflect.apply(target, self, parse('the arguments', args) as unknown[]);
  // The caller of an async function expects a rejection, not a throw.
  const isAsync = Reflect.get(code, Symbol.toStringTag) === 'AsyncFunction';
  return { apply: isAsync ? async (...call) => apply(...call) : apply };
}

function slotTraps(slot: { value: unknown }, parse: Parse): Traps<object> {
  slot.value = parse('the first value', slot.value);
  return {
    set: (target, key, value) =>
      Reflect.set(target, key, key === 'value' ? parse('the new value', value) : value),
    // Either would take the guarded property away.
    defineProperty: () => false,
    deleteProperty: () => false,
  };
}

/**
 * Checks a function's argument list, or the whole value of an accessor, array or object at each write.
 *
 * @example
 * const double = Validate(z.tuple([z.coerce.number()]))((count: any) => count + count);
 * console.log(double('21')); // 42
 */
export const Validate = wrap(
  {
    name: 'Validate',
    types: ['CODE', 'VAR'],
    deep: true,
    data: z.tuple([schemaArgument]),
    refuse: ({ kind }) => kind === 'field' && USE_ACCESSOR,
  },
  (event) => {
    const parse = parserFor(event, event.data[0]);
    if (event.type === 'CODE') return functionTraps(unwrap(event.referent), parse);
    if (event.type === 'SCALAR') {
      event.state.isSlot = true;
      return slotTraps(unwrap(event.referent), parse);
    }

    const whole = unwrap(event.referent);
    // What a slot holds has been parsed on its way in.
    if (!event.state.isSlot) parse('the first value', whole);
    return writeGuard({
      verify: () => parse('the new value', whole),
      irreversible: () => cannotRehearse(event),
    });
  },
);
