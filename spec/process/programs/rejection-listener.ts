// A start-up that fails beside a listener for `unhandledRejection`, such as Sentry adds.
import { run } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
import { fail, play } from './parts.js';

process.on('unhandledRejection', ({ code }) => console.log('reported', code));
OnInit()(fail);
await play({
  notAwaited() {
    run();
  },
  caught: () => run().catch(({ code }) => console.log('caught', code)),
});
