// Reads the manual's table of what differs, and the shapes' notes, which use the same words.
import { read } from '../docs/samples.js';
import { ATTRIBUTES } from './shapes.js';
import { SET_UPS } from './toolchains.js';

export function runName(setUp, attribute) {
  return `${attribute} on ${setUp.name}`;
}

/** Those that the text names, or all if it names none. */
function named(text, all, wordsOf) {
  const found = all.filter((each) => text.includes(wordsOf(each)));
  return found.length ? found : all;
}

/** The runs that words such as "with a hook on tsc legacy, without the plug-in" cover. */
function runsIn(where) {
  return where.split(';').flatMap((part) => {
    const attributes = named(part, ATTRIBUTES, (attribute) => attribute);
    return named(part, SET_UPS, ({ compiler, dialect }) => `${compiler} ${dialect}`)
      .filter(({ hasPlugIn }) => !hasPlugIn || !part.includes('without the plug-in'))
      .flatMap((setUp) => attributes.map((attribute) => runName(setUp, attribute)));
  });
}

function limit(title, where, effect) {
  return {
    name: /\*(.*?)\*/.exec(title)[1],
    runs: runsIn(where),
    warns: /\bwarns\b/.test(effect),
  };
}

export function limitsOf(shape) {
  return shape.limits.map((note) => limit(note, note, note));
}

export function limitsInManual() {
  const [, section] = read('docs/limits.md').split('## Classes that are replaced');
  return section
    .split(/^#/m)[0]
    .split('\n')
    .filter((line) => line.startsWith('| *'))
    .map((line) => limit(...line.split('|').slice(1)));
}
