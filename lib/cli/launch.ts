// Loads the user's files in a child process (`inspector.ts`), so that their output and exit cannot
// disturb the command's.

import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf } from '../core/messages.js';
import { LONGEST_TIMER } from '../core/utils/guards.js';
import { nearestFile } from '../plugin/nearest-file.js';
import { requireTransformPeers } from '../plugin/peers.js';
import { type Options, UsageError } from './options.js';
import { NEEDS_TSX, type Report, type Request } from './protocol.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const HAS_PROCESS_GROUPS = process.platform !== 'win32';

function killWithDescendants(child: ChildProcess): void {
  try {
    if (HAS_PROCESS_GROUPS && child.pid) process.kill(-child.pid, 'SIGKILL');
    else child.kill('SIGKILL');
  } catch (error) {
    // These codes mean that the process group has already ended.
    if (!['ESRCH', 'EPERM'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}

function realFile(file: string): string {
  if (statSync(file, { throwIfNoEntry: false })?.isFile()) return realpathSync(file);
  throw new UsageError(`Cannot load ${file}: there is no such file.`);
}

function findTsx(file: string): string | undefined {
  for (const from of [file, import.meta.url]) {
    try {
      return pathToFileURL(createRequire(from).resolve('tsx')).href;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  return undefined;
}

function pluginLoader(): string {
  try {
    requireTransformPeers();
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
  return new URL('register.cjs', import.meta.url).href;
}

/** The flags and environment that Node needs to load these files. */
function nodeSettings(
  files: string[],
  { tsconfig, plugin }: Options,
): { flags: string[]; env: NodeJS.ProcessEnv } {
  const flags = ['--enable-source-maps'];
  const env = { ...process.env };
  const typeScriptFile = files.find((file) => /\.([cm]?ts|tsx)$/.test(file));
  // A JavaScript file may import TypeScript, so tsx is used whenever it is installed.
  const first = typeScriptFile ?? (files[0] as string);
  const tsx = findTsx(first);
  if (typeScriptFile && !tsx) throw new UsageError(NEEDS_TSX);
  if (tsx) {
    flags.push('--import', tsx);
    if (tsconfig) env.TSX_TSCONFIG_PATH = realFile(tsconfig);
    env.TSX_TSCONFIG_PATH ??= nearestFile(dirname(first), 'tsconfig.json');
  }
  if (plugin) flags.push('--import', pluginLoader());
  return { flags, env };
}

async function runInspector(request: Request, options: Options): Promise<void> {
  const { flags, env } = nodeSettings(request.files, options);
  const inspector = fileURLToPath(new URL('inspector.js', import.meta.url));
  const child = spawn(process.execPath, [...flags, inspector, JSON.stringify(request)], {
    env,
    stdio: ['ignore', process.stderr, process.stderr],
    detached: HAS_PROCESS_GROUPS,
  });
  const stop = (): void => killWithDescendants(child);
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  // The inspector enforces the timeout itself. This limit is for a module that blocks the event
  // loop.
  const seconds = (request.files.length + 2) * request.timeoutSeconds;
  const limit = setTimeout(stop, Math.min(LONGEST_TIMER, seconds * 1000));
  await once(child, 'exit');
  clearTimeout(limit);
  stop();
  for (const signal of STOP_SIGNALS) process.off(signal, stop);
}

export async function inspectFiles(options: Options): Promise<Report> {
  const { command, files, skip, timeoutSeconds } = options;
  const realFiles = [...new Set(files.map(realFile))];
  const folder = mkdtempSync(join(tmpdir(), 'attribute-handlers-'));
  const reportFile = join(folder, 'report.json');
  try {
    await runInspector({ command, files: realFiles, skip, timeoutSeconds, reportFile }, options);
    if (existsSync(reportFile)) return JSON.parse(readFileSync(reportFile, 'utf8'));
    const text = `${files.join(', ')}: the loading process was killed, crashed or never yielded.`;
    return { problems: [{ severity: 'unloadable', text }], rows: [], declarationCount: 0 };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
