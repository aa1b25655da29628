import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute } from '../support/processes.js';
import { compile, project, tool } from './project.js';

const cwd = project('nest');
const ON_METHODS = ['Memoize', 'Locked', 'Deprecated', 'Validate', 'declare', 'check', 'combined'];
const ON_CLASSES = ['Watch', 'ReadOnly', 'Deprecated', 'subclass'];
const PREFIXES = [
  ...ON_METHODS.map((name) => `method/${name}`),
  ...ON_CLASSES.map((name) => `class/${name}`),
];
const ANSWERS = {
  'above/7': '200 item 7',
  'below/8': '200 item 8',
  'guard-below': '403',
  'guard-above': '403',
  'other-guard': '403',
};

async function ask(url) {
  const answers = {};
  for (const path of Object.keys(ANSWERS)) {
    const response = await fetch(`${url}/${path}`);
    answers[path] = response.ok ? `200 ${await response.text()}` : `${response.status}`;
  }
  return answers;
}

test('a NestJS service keeps its routes, guards, parameters and injection', async () => {
  await compile(cwd);
  const answers = {};
  async function askAll(child, output) {
    const [url] = /http\S+/.exec(output);
    for (const prefix of PREFIXES) answers[prefix] = await ask(`${url}/${prefix}`).catch(String);
    child.kill('SIGTERM');
  }
  const steps = [['is listening', askAll]];
  const { output, lines } = await execute(process.execPath, ['dist/main.js'], { cwd, steps });
  assert.equal(
    answers,
    Object.fromEntries(PREFIXES.map((prefix) => [prefix, { ...ANSWERS }])),
    output,
  );
  assert.is(lines.at(-1), 'closed after 6 counted calls');
});

test('its tests pass under Jest with ts-jest, as `nest new` sets them up', async () => {
  const { status, output } = await execute(process.execPath, [tool('jest/bin/jest.js')], { cwd });
  assert.is(status, 0, output);
  assert.match(output, /Tests: +3 passed, 3 total/);
});

test('and the same with the plug-in', async () => {
  const config = JSON.stringify({
    rootDir: 'src',
    transform: { '\\.ts$': 'attribute-handlers/jest' },
  });
  const { status, output } = await execute(
    process.execPath,
    [tool('jest/bin/jest.js'), '--config', config],
    { cwd },
  );
  assert.is(status, 0, output);
  assert.match(output, /Tests: +3 passed, 3 total/);
});

test.run();
