// The entry point of the child process that `launch.ts` starts. It loads the user's files without
// starting their program, runs the `check` phase, and writes a report file on exit.

import { writeFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { AttributeError } from '../core/errors.js';
import { messageOf } from '../core/messages.js';
import { allListed } from '../core/registry/declarations.js';
import type { DispatcherRecord } from '../core/registry/records.js';
import { pendingDeclarations } from '../lifecycle/handler-call.js';
import { dispatchHooks, type Hold } from '../lifecycle/hooks.js';
import { check, sharedDispatcher } from '../lifecycle/phases.js';
import { exitingAnyway } from '../lifecycle/process/messages.js';
import setUp from '../setup/index.js';
import { passCheckOnlyToDescendants } from './descendants.js';
import { filesOnStack } from './files-on-stack.js';
import { NEEDS_TSX, type Problem, type Report, type Request } from './protocol.js';
import { shortPath, toRows, withShortPaths } from './rows.js';
import { StallDetector } from './stall-detector.js';

/** How long loading may go on after `run()` was called, in case that call is not awaited. */
const GRACE_MILLISECONDS = { inEntry: 250, inImport: 2000 };

const request: Request = JSON.parse(process.argv[2] ?? '');
const timeout = request.timeoutSeconds * 1000;
const problems = new Map<string, Problem>();
// Taken now, in case a loaded module replaces it.
const exit = process.exit.bind(process);

let current: { file: string; detector?: StallDetector; isEntryHalted?: boolean } = {
  file: request.files[0] ?? '',
};
/** The module that last called `run()`, `init()` or `kernel.run()`. */
let haltedModule: string | undefined;
let isDone = false;

function addProblem(severity: Problem['severity'], message: string): void {
  const text = withShortPaths(message);
  problems.set(text, { severity, text });
}

function addError(error: unknown): void {
  if (!(error instanceof AttributeError)) {
    const needsTsx = /Unknown file extension "\.([cm]?ts|tsx)"/.test(messageOf(error));
    const reason = needsTsx ? NEEDS_TSX : messageOf(error);
    addProblem('unloadable', `${current.file}: cannot load it: ${reason}`);
  } else if (error.errors.length) {
    error.errors.forEach(addError);
  } else {
    addProblem('fault', error.file ? error.message : `${current.file}: ${error.message}`);
  }
}

const dispatchers: DispatcherRecord[] = [sharedDispatcher];

const hold: Hold = {
  skips: ({ use }) => request.command === 'list' || request.skip.includes(use.name),
  halt() {
    const files = filesOnStack().filter((file) => isAbsolute(file));
    // If the entry's own code is running, everything that it imports has been loaded.
    const isInEntry = files.includes(current.file);
    current.isEntryHalted ||= isInEntry;
    haltedModule = isInEntry ? current.file : files.at(-1);
    current.detector?.giveUpAfter(GRACE_MILLISECONDS[isInEntry ? 'inEntry' : 'inImport']);
    return new Promise(() => {});
  },
};

async function load(file: string): Promise<void> {
  // Some programs compare their own path with `process.argv[1]`, and start only if it matches.
  process.argv.splice(1, Number.POSITIVE_INFINITY, file);
  const detector = new StallDetector(() => import(pathToFileURL(file).href), timeout);
  current = { file, detector };
  if ((await detector.outcome) === 'finished' || current.isEntryHalted) return;
  if (!haltedModule) {
    return addProblem(
      'unloadable',
      `${file}: it did not finish loading. A top-level await is stuck, or needs a longer --timeout.`,
    );
  }
  const cause = `${shortPath(haltedModule)} awaits run(), init() or kernel.run(), which never settle here`;
  addProblem(
    'fault',
    `${file}: ${cause}, so the modules that import it went unchecked. Make that call in the entry file only.`,
  );
}

async function checkAll(): Promise<void> {
  for (const dispatcher of dispatchers) {
    const work = dispatcher === sharedDispatcher ? check : dispatcher.check;
    const outcome = await new StallDetector(work, timeout).outcome.catch(addError);
    if (outcome === 'stalled')
      addProblem('fault', exitingAnyway('check did not finish', pendingDeclarations(dispatcher)));
  }
}

function writeReport(): void {
  if (!isDone)
    addProblem('unloadable', `${current.file}: the program exited before it was checked.`);
  const declarations = allListed();
  const rows = request.command === 'list' ? toRows(declarations) : [];
  const report: Report = {
    problems: [...problems.values()],
    rows,
    declarationCount: declarations.length,
  };
  writeFileSync(request.reportFile, JSON.stringify(report));
}

dispatchHooks.hold = hold;
dispatchHooks.onDispatcher = (dispatcher) => dispatchers.push(dispatcher);
passCheckOnlyToDescendants();
setUp();
process.on('uncaughtException', addError).on('exit', writeReport);
for (const file of request.files) await load(file).catch(addError);
await checkAll();
// A failed late batch that nothing awaits becomes an unhandled rejection on the next turn.
await new Promise(setImmediate);
isDone = true;
exit(0);
