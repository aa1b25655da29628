import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseFrame } from '../../lib/core/utils/stack-frame.js';

const FRAMES = [
  ['    at /srv/app.ts:7:3', '/srv/app.ts'],
  ['    at /srv/my app (é)/a.ts:7:3', '/srv/my app (é)/a.ts'],
  ['    at make (/srv/my app (é)/a.ts:7:3)', '/srv/my app (é)/a.ts'],
  ['    at a test (of names) (/srv/a.ts:7:3)', '/srv/a.ts'],
  ['    at async file:///srv/a.js?reload=2:7:3', '/srv/a.js'],
  ['    at new A (file:///srv/my%20app%20(%C3%A9)/100%/a.js:7:3)', '/srv/my app (é)/100%/a.js'],
  ['    at C:\\Program Files (x86)\\app\\a.ts:7:3', 'C:\\Program Files (x86)\\app\\a.ts'],
  ['    at A.m (C:\\Program Files (x86)\\a.ts:7:3)', 'C:\\Program Files (x86)\\a.ts'],
  ['    at file:///C:/Users/Zo%C3%AB/a.js:7:3', 'C:\\Users\\Zoë\\a.js'],
  ['    at m (\\\\server\\share\\a.ts:7:3)', '\\\\server\\share\\a.ts'],
  ['    at file://server/share/a.js:7:3', '\\\\server\\share\\a.js'],
  ['    at m (src/a.ts:7:3)', 'src/a.ts'],
  ['    at http://localhost:8080/a.js:7:3', 'http://localhost:8080/a.js'],
  ['make@https://example.com/@scope/a.js:7:3', 'https://example.com/@scope/a.js'],
];

for (const [frame, file] of FRAMES) {
  test(frame.trim(), () => assert.equal(parseFrame(frame), { file, line: 7 }));
}

test('frames without a file have no place', () => {
  const frames = [
    '',
    '    at Array.map (<anonymous>)',
    '    at eval (eval at f (/a.js:1:2), <anonymous>:1:1)',
  ];
  for (const frame of frames) assert.equal(parseFrame(frame), { file: undefined, line: undefined });
});

test.run();
