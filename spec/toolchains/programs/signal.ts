// The end phase is awaited when the process is told to stop.
import { run } from 'attribute-handlers';
import { OnEnd } from 'attribute-handlers/handlers';

OnEnd()(async () => {
  await new Promise((resolve) => setTimeout(resolve, 10));
  console.log('RESULTS { "end on signal": true }');
});
await run();
setInterval(() => {}, 1000);
process.kill(process.pid, 'SIGTERM');
