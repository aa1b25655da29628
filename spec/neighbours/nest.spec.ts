import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute } from '../support/processes.js';
import { compile, project, tool } from './project.js';

const cwd = project('nest');
const ON_METHODS = [
  'Memoize',
  'Locked',
  'Deprecated',
  'Validate',
  'declare',
  'check',
  'combined',
  'around',
];
const ON_CLASSES = ['Watch', 'ReadOnly', 'Deprecated', 'subclass', 'around'];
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

async function ask(url, paths = Object.keys(ANSWERS)) {
  const answers = {};
  for (const path of paths) {
    const response = await fetch(`${url}/${path}`);
    answers[path] = response.ok ? `200 ${await response.text()}` : `${response.status}`;
  }
  return answers;
}

test.before(() => compile(cwd));

test('a NestJS service keeps its routes, guards, parameters and injection', async () => {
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

test('a controller with `around` on its class keeps its own and its inherited routes', async () => {
  const expected = { 'sibling/inherited/3': '200 item 3' };
  for (const order of ['above', 'below']) {
    for (const route of ['own', 'inherited']) {
      expected[`${order}/${route}/7`] = '200 marked item 7';
      expected[`${order}/${route}-guard`] = '403';
    }
  }
  let answers: unknown;
  async function askAll(child, output) {
    const [url] = /http\S+/.exec(output);
    answers = await ask(`${url}/around`, Object.keys(expected)).catch(String);
    child.kill('SIGTERM');
  }
  const steps = [['is listening', askAll]];
  const { output } = await execute(process.execPath, ['dist/main.js'], { cwd, steps });
  assert.equal(answers, expected, output);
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
