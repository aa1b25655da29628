// The ready-made attributes, one a file. Their internals are in calls/, changes/ and schemas/, and
// session/ is an entry point of its own. All of handlers/ may import only the public API
// (`attribute-handlers`) and the import-free helpers in lib/core/utils.

export type { RuledUse } from 'attribute-handlers';
export { batch } from './batch.js';
export type { Change } from './changes/reports.js';
export { Cycle } from './cycle.js';
export { Deprecated } from './deprecated.js';
export { Env } from './env.js';
export { Locked } from './locked.js';
export { Memoize } from './memoize.js';
export { Name } from './name.js';
export { OnCheck } from './on-check.js';
export { OnEnd } from './on-end.js';
export { OnInit } from './on-init.js';
export { Purpose } from './purpose.js';
export { ReadOnly } from './read-only.js';
export { type Snapshot, snapshot } from './snapshot.js';
export { getAttributeParameters, getAttributes, getSubs, talisman } from './talisman.js';
export type {
  AsyncAttribute,
  GivesPromise,
  SchemaAttribute,
  TakesOutput,
} from './type-rules.js';
export { Unit } from './unit.js';
export { Validate } from './validate.js';
export { Watch } from './watch.js';
