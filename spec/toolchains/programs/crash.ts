// The end phase is awaited when the process has an uncaught error.
import { run } from 'attribute-handlers';
import { OnEnd } from 'attribute-handlers/handlers';

OnEnd()(async () => {
  await new Promise((resolve) => setTimeout(resolve, 10));
  console.log('RESULTS { "end on crash": true }');
});
await run();
setInterval(() => {}, 1000);
setTimeout(() => JSON.parse('{'));
