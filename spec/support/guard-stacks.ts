import { Validate, Watch } from 'attribute-handlers/handlers';
import { Deep } from './wraps.js';

/** The ways to put `Watch` and `Validate` on one value. The last use of a list is the outermost. */
export const STACKS = {
  'Watch above Validate': (schema, ...watch) => [Validate(schema), Watch(...watch)],
  'Watch below Validate': (schema, ...watch) => [Watch(...watch), Validate(schema)],
  'a wrap between Validate and Watch': (schema, ...watch) => [
    Watch(...watch),
    Deep(),
    Validate(schema),
  ],
};

/** A listener that notes each change as `path=value`. `heard()` takes the notes. */
export function listening() {
  const notes = [];
  const listener = ({ path, value }) => notes.push(`${path.join('.')}=${value}`);
  return { listener, heard: () => notes.splice(0) };
}
