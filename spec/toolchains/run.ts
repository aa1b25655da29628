// Runs the conformance programs on every toolchain, against the packed package. What must hold where
// is read from the table in docs/toolchains.md, so a limit that comes or goes fails until that says so.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { execute, ROOT, writeFiles } from '../support/processes.js';
import { installedProject, link, packedTarball } from '../support/projects.js';
import { checkCases } from './cases/index.js';
import { EXPECTED, PROGRAMS_OF } from './expected.js';
import { checkHotReload } from './hot-reload.js';
import { checkHotRemoval } from './hot-removal.js';
import { checkPlugIn } from './plug-in.js';
import { checkTestRunners } from './test-runners.js';
import { TOOLCHAINS, tool } from './toolchains.js';

const COLUMNS = ['standard', 'legacy'];
const PAGE = readFileSync(join(ROOT, 'docs/toolchains.md'), 'utf8');

function documentedLimits(toolchain, dialect) {
  const row = PAGE.split('\n').find((line) => line.startsWith(`| **${toolchain}** |`));
  const cell = row.split('|')[2 + Math.max(0, COLUMNS.indexOf(dialect))];
  return [...cell.matchAll(/\*([^*]+)\*/g)].map((match) => match[1]).sort();
}

function sourceOf(name) {
  const text = readFileSync(new URL(`programs/${name}.ts`, import.meta.url), 'utf8');
  const numbered = text.split('\n').map((line, index) => line.replaceAll('LINE)', `${index + 1})`));
  return numbered.join('\n');
}

function prepareFolder(cwd, dialect, name) {
  const compilerOptions = {
    ...{
      target: 'es2022',
      module: 'nodenext',
      strict: true,
      sourceMap: true,
      outDir: 'out',
      rootDir: '.',
    },
    ...{
      types: ['node'],
      typeRoots: [tool('@types')],
      experimentalDecorators: dialect === 'legacy',
    },
  };
  writeFiles(cwd, {
    'package.json': { type: 'module', dependencies: { 'attribute-handlers': '*', zod: '*' } },
    'tsconfig.json': { compilerOptions },
    [`${name}.ts`]: sourceOf(name),
  });
}

/** The checks that do not hold, each with what was seen instead. */
async function shortfalls(run, job) {
  prepareFolder(job.cwd, job.dialect, job.name);
  const { output } = await run(job).catch((error) => ({ output: error.message }));
  const printed = /^RESULTS (.*)$/m.exec(output);
  const results = printed ? JSON.parse(printed[1]) : {};
  return Object.entries(EXPECTED[job.name])
    .filter(([check, expected]) => !isDeepStrictEqual(results[check], expected))
    .map(([check]) => [check, printed ? JSON.stringify(results[check]) : output.slice(0, 500)]);
}

const outcomes = [];
function report(title, isFine, details) {
  outcomes.push(isFine);
  console.log(`${isFine ? 'ok  ' : 'FAIL'} ${title}${isFine ? '' : `\n${details}`}`);
}

const picked = process.argv.slice(2);
const isPicked = (name) => !picked.length || picked.includes(name);
const tarball = await packedTarball();
const LINTERS = { publint: ['run', tarball, '--strict'], attw: [tarball, '--profile', 'strict'] };
const linting = Object.entries(LINTERS).map(async ([linter, args]) => {
  if (!isPicked(linter)) return;
  const { status, output } = await execute(tool(`.bin/${linter}`), args, { timeout: 300_000 });
  report(linter, status === 0, output);
});
const project = await installedProject(tarball);
await Promise.all(linting);
const TOOLS = [
  'esbuild',
  'esbuild-loader',
  'rollup-plugin-esbuild',
  '@rollup',
  '@rspack',
  '@sveltejs',
  '@vitejs',
  'svelte',
  'vue',
  'webpack-dev-server',
  'tsx',
  'vite',
  'vitest',
  'webpack',
];
for (const name of TOOLS) link(project, name, tool(name));
for (const name of ['unplugin', 'oxc-parser', 'magic-string'])
  link(project, name, join(ROOT, 'node_modules', name));

for (const [toolchain, dialects, run, morePrograms = []] of TOOLCHAINS) {
  if (!isPicked(toolchain)) continue;
  for (const dialect of dialects) {
    const jobs = [...PROGRAMS_OF[dialect], ...morePrograms].map((name) => {
      const cwd = join(project, `${toolchain}-${dialect}-${name}`.replace(/\W+/g, '-'));
      return shortfalls(run, { cwd, dialect, name });
    });
    const found = (await Promise.all(jobs)).flat();
    const limits = documentedLimits(toolchain, dialect);
    const details = [
      ...found.map(([check, seen]) => `  ${check}: ${seen}`),
      `  documented limits: ${limits}`,
    ];
    const isAsDocumented = isDeepStrictEqual(found.map(([check]) => check).sort(), limits);
    report(`${toolchain}, ${dialect}`, isAsDocumented, details.join('\n'));
  }
}

if (isPicked('testing')) await checkTestRunners(project, report);
await checkPlugIn(project, report, (host) => isPicked('plug-in') || isPicked(`plug-in ${host}`));
await checkCases(project, report, (group) => isPicked('cases') || isPicked(group));
if (isPicked('hot')) await checkHotReload(project, report);
if (isPicked('removal')) await checkHotRemoval(project, report);

const failed = outcomes.filter((isFine) => !isFine).length;
console.log(`${outcomes.length - failed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
