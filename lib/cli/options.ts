import { parseArgs } from 'node:util';

export const HELP = `Usage:
  attribute-handlers check <file...> [--skip Name]
  attribute-handlers list <file...> [--attribute Name] [--json]

check  loads the files, runs the declare and check phases, and prints every fault
list   loads the files and prints their declarations

Top-level code runs, but no init handler, main function or session does.

Options:
  --skip Name        check: leave out this attribute's check handlers (repeatable)
  --attribute Name   list: show only this attribute (repeatable)
  --json             list: print JSON
  --tsconfig File    for TypeScript files (default: the nearest above the first of them)
  --plugin           load the files through the plug-in, for source that relies on it
  --timeout Seconds  how long a file may take to load, and check to run (default: 30)
  -h, --help         print this help
  -v, --version      print the version

Exit status: 0 fine, 1 faults found, 2 wrong usage or a file that cannot be loaded.`;

/** A mistake on the command line, or a missing file or library that the command needs. */
export class UsageError extends Error {}

export interface Options {
  command: 'check' | 'list';
  files: string[];
  skip: string[];
  attributes: string[];
  json: boolean;
  plugin: boolean;
  tsconfig: string | undefined;
  timeoutSeconds: number;
}

const FLAGS = {
  skip: { type: 'string', multiple: true },
  attribute: { type: 'string', multiple: true },
  json: { type: 'boolean' },
  plugin: { type: 'boolean' },
  tsconfig: { type: 'string' },
  timeout: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

/** For each command, the flags that belong only to the other command. */
const INVALID_FLAGS = { check: ['attribute', 'json'], list: ['skip'] };
const ONE_DAY = 86_400;

function parseFlags(
  args: string[],
): ReturnType<typeof parseArgs<{ options: typeof FLAGS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

export function readOptions(args: string[]): Options | 'help' | 'version' {
  const { values, positionals } = parseFlags(args);
  if (values.help) return 'help';
  if (values.version) return 'version';
  const [command, ...files] = positionals;
  if (command !== 'check' && command !== 'list') {
    throw new UsageError(
      `${command ? `Unknown command '${command}'` : 'No command'}: use check or list.`,
    );
  }
  if (!files.length) throw new UsageError(`Name at least one file to ${command}.`);
  const invalid = INVALID_FLAGS[command].find((flag) => flag in values);
  if (invalid) throw new UsageError(`--${invalid} does not go with ${command}.`);
  const timeoutSeconds = Number(values.timeout ?? 30);
  if (!(timeoutSeconds > 0 && timeoutSeconds <= ONE_DAY)) {
    throw new UsageError(`--timeout takes a number of seconds, above 0 and up to ${ONE_DAY}.`);
  }
  const { skip = [], attribute: attributes = [], json = false, plugin = false, tsconfig } = values;
  return { command, files, skip, attributes, json, plugin, tsconfig, timeoutSeconds };
}
