import { join } from 'node:path';
import { mustExecute, ROOT, writeFiles } from '../support/processes.js';

/** Has tsc compile these files of the folder, each to a `.js` file beside it. */
export async function compile(folder, files, { isStandard }) {
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    experimentalDecorators: !isStandard,
    noCheck: true,
  };
  writeFiles(folder, { 'tsconfig.json': { compilerOptions, files } });
  await mustExecute(join(ROOT, 'node_modules/.bin/tsc'), ['-p', folder]);
}
