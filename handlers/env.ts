import { ATTR, type AttributeOptions, type Placement, type Schema } from 'attribute-handlers';
import { BEFORE_CHECK } from '../lib/core/utils/before-check.js';
import { USE_STATIC_FIELD } from './messages.js';
import { anySchema, nonEmptyText, takes } from './schemas/rules.js';
import { type EnvEvent, SettingField } from './settings/setting-field.js';
import type { SchemaAttribute } from './type-rules.js';

function fieldOf(event: EnvEvent): SettingField {
  event.state.field ??= new SettingField(event);
  return event.state.field as SettingField;
}

/** A function, so that a bundler can drop the options along with `Env`. */
function envOptions(): AttributeOptions<'SCALAR', Schema<EnvEvent['data']>, false> {
  const options = {
    name: 'Env',
    types: ['SCALAR'] as const,
    data: takes(nonEmptyText, anySchema),
    repeatable: false,
    refuse: (place: Placement) => !place.static && USE_STATIC_FIELD,
    [BEFORE_CHECK]: (event: EnvEvent, owner: object) => fieldOf(event).serveEarlyReads(owner),
  };
  return options;
}

/**
 * Fills a static field from an environment variable in `check`, or at a read before that. Errors never show the value.
 *
 * @example
 * class Settings {
 *   @Env('EXAMPLE_PORT', z.coerce.number().default(8080)) static port: number;
 * }
 * await check();
 * console.log(Settings.port); // 8080
 */
export const Env = /* @__PURE__ */ ATTR(/* @__PURE__ */ envOptions(), (event) =>
  fieldOf(event).fill(),
) as unknown as SchemaAttribute<'SCALAR', [name: string]>;
