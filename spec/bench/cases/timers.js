import { createKernel, Event, wireNewSession } from 'attribute-handlers/session';
import { measure } from './measure.js';

const kernel = createKernel();
const source = { idle: Event()(() => {}) };
const sessions = Array.from({ length: Number(process.argv[2]) }, () =>
  wireNewSession(source, { kernel }),
);

await measure(1_500_000, (count) => {
  for (let n = 0; n < count; n++) sessions[n % sessions.length].delay('idle', 600 + (n % 7));
  return count;
});
for (const session of sessions) session.stop();
