// Runs the specs with uvu, each folder under the decorator dialects it is for.
// Arguments pick folders by name, or spec files by path. `--fast` keeps to what suits the edit loop.
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT, runSource } from './support/processes.js';

/**
 * The long ones go first, so that the short ones fill the gaps at the end.
 * `isFast` marks what is quick and needs no build.
 * `part` takes some files of a folder into a process of their own. An entry without it gets the rest.
 */
const SUITES = [
  { folder: 'package', dialect: 'standard', part: 'installed' },
  { folder: 'process', dialect: 'standard' },
  { folder: 'package', dialect: 'standard', part: 'releases' },
  { folder: 'docs', dialect: 'standard' },
  { folder: 'package', dialect: 'standard' },
  { folder: 'shapes', dialect: 'standard' },
  { folder: 'core', dialect: 'standard', isFast: true },
  { folder: 'rewriting', dialect: 'standard' },
  { folder: 'behaviour', dialect: 'standard', isFast: true },
  { folder: 'behaviour', dialect: 'legacy' },
  { folder: 'text', dialect: 'standard', isFast: true },
  { folder: 'standard', dialect: 'standard', isFast: true },
  { folder: 'legacy', dialect: 'legacy' },
];

/** The files of a part share what is slow to set up. */
const PARTS = {
  installed: /^package\/(command|install|plug-in)\.spec/,
  releases: /^package\/releases-/,
};

/** It has packages of its own to install first, so it runs only by name. */
const ON_REQUEST = [{ folder: 'neighbours', dialect: 'standard' }];

const PROPERTY_OR_MODEL = /-(property|model)\.spec\.ts$/;

const { values: flags, positionals: picks } = parseArgs({
  options: { fast: { type: 'boolean' } },
  allowPositionals: true,
});

const pathOf = (...parts) => join(ROOT, 'spec', ...parts);

function specsIn(folder) {
  return readdirSync(pathOf(folder)).filter((file) => file.endsWith('.spec.ts'));
}

function matches(pick, folder, file) {
  return pick === folder || [pathOf(folder), pathOf(folder, file)].includes(resolve(pick));
}

function suitsEditLoop({ isFast }, file) {
  return isFast && !PROPERTY_OR_MODEL.test(file);
}

function partOf(folder, file) {
  return Object.keys(PARTS).find((part) => PARTS[part].test(`${folder}/${file}`));
}

function isWanted(suite, file) {
  if (partOf(suite.folder, file) !== suite.part) return false;
  if (flags.fast && !suitsEditLoop(suite, file)) return false;
  return !picks.length || picks.some((pick) => matches(pick, suite.folder, file));
}

/** A job is the files that one process runs. */
function jobsOf(suite) {
  const specs = specsIn(suite.folder);
  if (!specs.length) throw new Error(`spec/${suite.folder} has no specs.`);
  const files = specs.filter((file) => isWanted(suite, file));
  return files.length ? [{ ...suite, files }] : [];
}

// uvu passes in silence when a file forgets to run its tests.
function neverRuns(path) {
  return !/^test\.run\(\);$/m.test(readFileSync(path, 'utf8'));
}

function count(label, output) {
  return Number(new RegExp(`${label}:\\s+(\\d+)`).exec(output)?.[1] ?? 0);
}

function runUvu({ folder, dialect, files }) {
  const uvu = join(ROOT, 'node_modules/uvu/bin.js');
  const pattern = `^(${files.join('|').replaceAll('.', '\\.')})$`;
  return runSource(uvu, [pathOf(folder), pattern], {
    dialect,
    nodeFlags: ['--expose-gc'],
    // Some specs start npm, which may need these to reach the registry.
    env: { NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS },
    timeout: 900_000,
  });
}

let passed = 0;
let failed = 0;

async function runJob(job) {
  const { folder, part, dialect, files } = job;
  const began = Date.now();
  const { status, output } = await runUvu(job);
  const seconds = Math.round((Date.now() - began) / 1000);
  const total = count('Total', output);
  const good = count('Passed', output);
  const forgotten = files.filter((file) => neverRuns(pathOf(folder, file)));
  const isFine = status === 0 && total > 0 && good === total && !forgotten.length;
  const group = part ? `${folder}, ${part}` : folder;
  const name = files.length === 1 ? `${folder}/${files[0]}` : group;
  const verdict = isFine ? 'ok  ' : 'FAIL';
  console.log(`${verdict} ${name} (${dialect} decorators): ${good} of ${total} in ${seconds} s`);
  if (!isFine) console.log(output, ...forgotten.map((file) => `\n${file} lacks test.run();`));
  passed += good;
  failed += isFine ? 0 : Math.max(1, total - good);
}

const suites = picks.length ? [...SUITES, ...ON_REQUEST] : SUITES;
const waiting = suites.flatMap(jobsOf);

for (const pick of picks) {
  const isPicked = ({ folder, files }) => files.some((file) => matches(pick, folder, file));
  if (waiting.some(isPicked)) continue;
  console.log(`FAIL ${pick}: no ${flags.fast ? 'fast ' : ''}test matched`);
  failed++;
}

async function work() {
  while (waiting.length) await runJob(waiting.shift());
}
// A job keeps about one core busy. The extra one uses the time in which others wait for timers.
await Promise.all(Array.from({ length: availableParallelism() + 1 }, work));
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed || !passed ? 1 : 0;
