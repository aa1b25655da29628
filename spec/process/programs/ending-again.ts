// A program whose clean-up asks for shutdown while `run` is ending it.
import { run } from 'attribute-handlers';
import { OnEnd } from 'attribute-handlers/handlers';
import { declareDatabase, fail, PATIENT } from './parts.js';

declareDatabase();
OnEnd()(() => {
  process.emit('SIGTERM');
  fail();
});
await run(process.argv[2] === 'main' ? () => {} : undefined, PATIENT);
