#!/usr/bin/env node
// The `attribute-handlers` command. This file reads the arguments and prints the report; the user's
// files load in a child process (`launch.ts`, `inspector.ts`). `cli/` is the last layer: it may
// import from all the others, and none of them imports it.

import { readFileSync } from 'node:fs';
import { escapeControls, toEscapedJson } from './escape.js';
import { inspectFiles } from './launch.js';
import { HELP, type Options, readOptions, UsageError } from './options.js';
import type { Report } from './protocol.js';
import { formatTable } from './table.js';

const STYLES = { bold: 1, red: 31, green: 32 };

function styled(stream: NodeJS.WriteStream, style: keyof typeof STYLES, text: string): string {
  const isWanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return isWanted ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

function printProblems(stream: NodeJS.WriteStream, { problems }: Report): void {
  for (const { text } of problems) stream.write(`${styled(stream, 'red', escapeControls(text))}\n`);
}

function printList({ attributes, json }: Options, report: Report): void {
  const rows = report.rows.filter(
    ({ attribute }) => !attributes.length || attributes.includes(attribute),
  );
  printProblems(process.stderr, report);
  if (json) console.log(toEscapedJson(rows));
  else if (rows.length) {
    console.log(formatTable(rows, (text) => styled(process.stdout, 'bold', text)));
  } else {
    console.error(`No declarations${attributes.length ? ` of ${attributes.join(' or ')}` : ''}.`);
  }
}

function printCheck(report: Report): void {
  const { problems, declarationCount: count } = report;
  printProblems(process.stdout, report);
  if (problems.length) return;
  const noun = count === 1 ? 'declaration' : 'declarations';
  console.log(styled(process.stdout, 'green', `OK: ${count} ${noun}, no faults.`));
}

const MAIN_MODULE_CHECK = /\bimport\.meta\.main\b|\brequire\.main\b/;

/** Warns if the report may be free of faults only because the declarations were never made. */
function printWarnings({ command, files }: Options, report: Report): void {
  if (report.problems.length) return;
  const guarded = files.filter((file) => MAIN_MODULE_CHECK.test(readFileSync(file, 'utf8')));
  const warnings = guarded.map(
    (file) =>
      `${file} asks whether it is the main module. Here it is not, so what it declares then is not seen.`,
  );
  if (command === 'check' && !report.declarationCount && !guarded.length) {
    warnings.push('no declarations were found. Name the files that make or import them.');
  }
  const stream = command === 'check' ? process.stdout : process.stderr;
  for (const text of warnings) stream.write(`Warning: ${escapeControls(text)}\n`);
}

async function main(args: string[]): Promise<number> {
  const options = readOptions(args);
  if (typeof options === 'string') {
    // This file runs as dist/cli.js.
    const manifest = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
    console.log(options === 'help' ? HELP : manifest.version);
    return 0;
  }
  const report = await inspectFiles(options);
  if (options.command === 'list') printList(options, report);
  else printCheck(report);
  printWarnings(options, report);
  if (report.problems.some(({ severity }) => severity === 'unloadable')) return 2;
  return report.problems.length ? 1 : 0;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe early.
  if (error.code !== 'EPIPE') throw error;
});

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  console.error(
    error instanceof UsageError
      ? `${escapeControls(error.message)}\nSee attribute-handlers --help.`
      : error,
  );
  process.exitCode = 2;
}
