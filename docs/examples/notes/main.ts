import { run } from 'attribute-handlers';
import './app.js';

await run();
