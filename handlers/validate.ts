import {
  type AnyFunction,
  type AttributeEvent,
  type Schema,
  type Traps,
  unwrap,
  wrap,
} from 'attribute-handlers';
import { parseNow } from '../lib/core/utils/parse-now.js';
import { accessorFor } from './changes/guarded-accessors.js';
import { linkToOwner, relinkToOwner } from './changes/holders.js';
import { asOneChange } from './changes/journal.js';
import { keepUnchanged } from './changes/keep-unchanged.js';
import {
  afterSlotAssignment,
  beforeSlotAssignment,
  noteNewAccessor,
} from './changes/running-calls.js';
import { type Validator, validated } from './changes/validators.js';
import { WRITE_GUARD } from './changes/write-guard.js';
import { asyncSchema, cannotUndo, invalidValue, USE_ACCESSOR } from './messages.js';
import { anySchema, takes } from './schemas/rules.js';
import type { SchemaAttribute } from './type-rules.js';

type Parse = (what: string, value: unknown) => unknown;

function parserFor(event: AttributeEvent, schema: Schema): Parse {
  return (what, value) => {
    const result = parseNow(schema, value);
    if (!result) throw asyncSchema(event);
    if (!result.issues) return result.value;
    throw invalidValue(event, what, result.issues);
  };
}

function functionTraps(code: AnyFunction, parse: Parse): Traps<AnyFunction> {
  const apply = (target: AnyFunction, self: unknown, args: unknown[]): unknown =>
    Reflect.apply(target, self, parse('the arguments', args) as unknown[]);
  // The caller of an async function expects a rejection, not a throw.
  const isAsync = Reflect.get(code, Symbol.toStringTag) === 'AsyncFunction';
  return { apply: isAsync ? async (...call) => apply(...call) : apply };
}

/** The traps of a slot: an accessor or a `scalar()` box, whose content is in `value`. */
function slotTraps(
  event: AttributeEvent<'SCALAR'>,
  parse: Parse,
  validator: Validator,
): Traps<object> {
  const slot = unwrap(event.referent);
  /** An accessor without an initializer is refused only if it is read before its first write. */
  let unset: { error: unknown } | undefined;
  try {
    slot.value = keepUnchanged(slot.value, parse('the first value', slot.value), event);
  } catch (error) {
    if (event.kind !== 'accessor' || slot.value !== undefined) throw error;
    unset = { error };
  }
  const root = validated.addRoot(validator, slot.value);
  const accessor = accessorFor(event, root.real);
  linkToOwner(accessor);
  noteNewAccessor(accessor);

  function store(target: object, parsed: unknown): boolean {
    const before = { value: slot.value, unset };
    // Undoing writes to the raw box, so that the schema's transforms do not run a second time.
    const undo = (): void => {
      slot.value = before.value;
      unset = before.unset;
      validated.setRoot(root, before.value);
      relinkToOwner(accessor);
    };
    beforeSlotAssignment(event, slot, (log) => log.add(undo));
    unset = undefined;
    try {
      return Reflect.set(target, 'value', parsed);
    } finally {
      validated.setRoot(root, slot.value);
      linkToOwner(accessor);
      afterSlotAssignment(accessor);
    }
  }

  return {
    get(target, key) {
      if (unset && key === 'value') throw unset.error;
      return Reflect.get(target, key);
    },
    set(target, key, value) {
      if (key !== 'value') return Reflect.set(target, key, value);
      const parsed = keepUnchanged(value, parse('the new value', value), event);
      // The listener of an inner `Watch` waits for the new root, so that its own writes are checked.
      return asOneChange(() => store(target, parsed));
    },
    // Redefining or deleting `value` would remove the validated property.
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
export const Validate = /* @__PURE__ */ wrap(
  {
    name: 'Validate',
    types: ['CODE', 'VAR'],
    deep: true,
    data: /* @__PURE__ */ takes(anySchema),
    refuse: ({ kind }) => kind === 'field' && USE_ACCESSOR,
  },
  (event) => {
    const parse = parserFor(event, event.data[0]);
    if (event.type === 'CODE') return functionTraps(unwrap(event.referent), parse);
    const validator: Validator = {
      schema: event.data[0],
      verify: (whole) => parse('the new value', whole),
      undoError: () => cannotUndo(event),
    };
    if (event.type === 'SCALAR') {
      event.state.isSlot = true;
      return slotTraps(event, parse, validator);
    }
    // An object inside a slot was already parsed when it was assigned to the slot.
    if (!event.state.isSlot) {
      parse('the first value', unwrap(event.referent));
      validated.pinRoot(validator, event.referent);
    }
    return WRITE_GUARD;
  },
) as unknown as SchemaAttribute<'CODE' | 'ARRAY' | 'HASH' | 'SCALAR', []>;
