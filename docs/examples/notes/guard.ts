import { around } from 'attribute-handlers';
import { Settings } from './settings.js';

export class Closed extends Error {}

// The server calls each route's `referent`, which would go past a `wrap` on the class.
export const UnlessClosed = around({ name: 'UnlessClosed', enforced: true }, ({ proceed }) => {
  if (Settings.isClosed) throw new Closed('closed for maintenance');
  return proceed();
});
