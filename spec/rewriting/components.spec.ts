// Which parts of a Vue file the plug-in rewrites.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Build } from '../../lib/plugin/build.js';

const CODE = `
import { OnInit } from 'attribute-handlers/handlers';
class Db { @OnInit() open() {} }
`;
const SCRIPT = `<script lang="ts">${CODE}</script>`;

function rewritten(source, options = {}, id = '/app/Shop.vue') {
  const build = new Build(options);
  build.seesComponents = true;
  return build.transform(source, id)?.code;
}

test('the markup keeps its text and its lines', () => {
  const markup = '<template><template v-if="a > b"><br></template><p @click="a" /></template>';
  const lines = rewritten(`${markup}\n${SCRIPT}\n<style></style>`).split('\n');
  assert.equal([lines.length, lines[0], lines[5]], [6, markup, '<style></style>']);
  assert.match(lines[3], '_name(4, "Db")');
});

test('a script that is only shown is left alone', () => {
  const shown = [`<!-- ${SCRIPT} -->`, `<docs>${SCRIPT}</docs>`, `<template>${SCRIPT}</template>`];
  for (const source of shown) assert.is(rewritten(source), undefined);
  assert.is(rewritten(SCRIPT, {}, '/app/Shop.vue?raw'), undefined);
});

test('a script that does not parse is left for Vue to report', () => {
  assert.is(rewritten(SCRIPT.replace('class', 'class class')), undefined);
});

test('include may name the file or the language, and exclude wins', () => {
  for (const [source, id] of [
    [SCRIPT, '/app/Shop.vue'],
    [CODE, '/app/Shop.vue?vue&type=script&lang.ts'],
  ]) {
    for (const include of ['**/*.vue', '**/*.ts']) assert.ok(rewritten(source, { include }, id));
    assert.is(rewritten(source, { include: '**/*.js' }, id), undefined);
    assert.is(rewritten(source, { exclude: '**/Shop.vue' }, id), undefined);
  }
});

test.run();
