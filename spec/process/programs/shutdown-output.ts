// A program that prints more in `end` than a pipe holds. It tells of its progress on the other stream.
import { run } from 'attribute-handlers';
import { OnEnd } from 'attribute-handlers/handlers';
import { stayAlive, stopBy } from './parts.js';

const [cause, stream, endTimeout] = process.argv.slice(2);
const progress = stream === 'stdout' ? process.stderr : process.stdout;

OnEnd()(() => {
  for (let line = 0; line < 3000; line++)
    process[stream].write(`line ${line} ${'.'.repeat(500)}\n`);
  progress.write('printed\n');
});
stayAlive();
await run({ endTimeout: Number(endTimeout) });

// The test sends this once it has stopped reading.
process.once('SIGWINCH', () => stopBy(cause));
progress.write('ready\n');
