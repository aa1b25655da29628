// Reads the shapes in `cases/`, and makes a module of each for every attribute.
//
// A shape marks its classes with `@Subject`. Its default export returns what a program could see of
// them, and passes each instance to `made`, in the order in which the constructors returned.
// The list above its code says where it differs, in the words of the manual's table.
import { filesIn, read } from '../docs/samples.js';

const HEAD = `import { Package } from 'attribute-handlers';
import { Deprecated, OnInit } from 'attribute-handlers/handlers';
import { made, PassThrough, started, thrown } from '../probes.js';
`;

/** What goes on the class, and on the method that each gets. */
const DECORATORS = {
  nothing: ['', ''],
  hook: ['@Package()', '@OnInit()'],
  wrap: ['@PassThrough()', ''],
  Deprecated: ['@Deprecated()', ''],
};

export const ATTRIBUTES = Object.keys(DECORATORS).filter((name) => name !== 'nothing');

export const SHAPES = filesIn('spec/shapes/cases', '.md')
  .flatMap((file) => read(file).split(/^## /m).slice(1))
  .map((section) => {
    const [, name, notes, code] = /^(.*)\n([\s\S]*?)```ts\n([\s\S]*)```/.exec(section);
    return {
      name,
      code,
      limits: notes.split('\n').filter((line) => line.startsWith('- ')),
      isStandardOnly: notes.includes('Standard decorators only'),
    };
  });

export function shapesFor(dialect) {
  return SHAPES.filter(({ isStandardOnly }) => dialect === 'standard' || !isStandardOnly);
}

export function moduleName(shape, attribute) {
  return `${attribute}/${shape.name.replace(/\W+/g, '-')}`;
}

export function modulesOf(shape) {
  return Object.entries(DECORATORS).map(([attribute, [onClass, onMethod]]) => {
    const method = `${onMethod} start() { started.push(this); }`;
    const code = shape.code.replace(/@Subject(.*?\{)(?=\}?$)/gm, `${onClass}$1 ${method}`);
    return [moduleName(shape, attribute), HEAD + code];
  });
}
