import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/processes.js';

export const read = (file) => readFileSync(join(ROOT, file), 'utf8');

export function filesIn(folder, ending) {
  return readdirSync(join(ROOT, folder), { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => join(folder, file));
}

export const PAGES = ['README.md', ...filesIn('docs', '.md')];
export const SOURCES = [...filesIn('lib', '.ts'), ...filesIn('handlers', '.ts')];

/** The fenced blocks of a page. A `text` block is the output of the block before it. */
export function blocksOf(page) {
  const text = read(page);
  const blocks = [...text.matchAll(/^```(\w*) ?(.*)\n([\s\S]*?)^```$/gm)].map((match) => ({
    language: match[1],
    name: match[2],
    code: match[3],
    title: `${page}:${text.slice(0, match.index).split('\n').length}`,
  }));
  return blocks
    .map((block, position) => {
      const next = blocks[position + 1];
      return { ...block, expected: next?.language === 'text' ? next.code : undefined };
    })
    .filter(({ language }) => language !== 'text');
}

/** The blocks of a page that have a file name, as the files of a project. */
export function filesOf(page) {
  const named = blocksOf(page).filter(({ name }) => name);
  return Object.fromEntries(named.map(({ name, code }) => [name, code]));
}

/** The JSDoc examples of a source file. Their end-of-line comments are what they print. */
export function examplesOf(file) {
  const pattern = /@example\n((?: \*(?: .*)?\n)+) \*\/\nexport (?:async )?\w+ (\w+)/g;
  return [...read(file).matchAll(pattern)].map(([, comment, name]) => {
    const code = comment.replace(/^ \* ?/gm, '');
    const printed = [...code.matchAll(/; \/\/ (.*)/g)].map((match) => `${match[1]}\n`);
    return { name, code, expected: printed.join('') };
  });
}

/** The settings that the README tells users to use. */
export const TSCONFIG = JSON.parse(
  blocksOf('README.md').find(({ language }) => language === 'json').code,
);
