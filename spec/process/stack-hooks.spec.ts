// Programs that freeze `Error`, or format stacks in a way of their own.
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runSource } from '../support/processes.js';

const PROGRAM = fileURLToPath(new URL('programs/stack-hooks.ts', import.meta.url));

const PLACES = {
  readsMessage: /^BAD_TARGET \S+stack-hooks\.ts$/,
  returnsCallSites: /^BAD_TARGET \S+stack-hooks\.ts$/,
  throws: /^BAD_TARGET undefined$/,
  freezesError: /^BAD_TARGET \S+stack-hooks\.ts$/,
};

for (const [name, place] of Object.entries(PLACES)) {
  test(`errors keep their code in a program that ${name}`, async () => {
    assert.match((await runSource(PROGRAM, [name])).output.trim(), place);
  });
}

test.run();
