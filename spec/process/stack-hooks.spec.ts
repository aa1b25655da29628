// Programs that freeze `Error`, or format stacks in a way of their own.
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';

const PROGRAM = readFileSync(new URL('programs/stack-hooks.ts', import.meta.url), 'utf8');
// The patterns below allow no space in the path.
const cwd = linkedProject({ 'stack-hooks.ts': PROGRAM }, 'attribute-handlers-');

const PLACES = {
  readsMessage: /^BAD_TARGET \S+stack-hooks\.ts$/,
  returnsCallSites: /^BAD_TARGET \S+stack-hooks\.ts$/,
  throws: /^BAD_TARGET undefined$/,
  freezesError: /^BAD_TARGET \S+stack-hooks\.ts$/,
};

for (const [name, place] of Object.entries(PLACES)) {
  test(`errors keep their code in a program that ${name}`, async () => {
    const args = ['--import', 'tsx', 'stack-hooks.ts', name];
    assert.match((await execute(process.execPath, args, { cwd })).output.trim(), place);
  });
}

test.run();
