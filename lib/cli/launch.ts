// Loads the user's files in a process of their own, whose output and exit cannot disturb the command's.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { LONGEST_TIMER } from '../errors/check-options.js';
import { type Options, UsageError } from './options.js';
import type { Report, Request } from './protocol.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

function realFile(file: string): string {
  if (statSync(file, { throwIfNoEntry: false })?.isFile()) return realpathSync(file);
  throw new UsageError(`Cannot load ${file}: there is no such file.`);
}

function nearestTsconfig(folder: string): string | undefined {
  const tsconfig = join(folder, 'tsconfig.json');
  if (existsSync(tsconfig)) return tsconfig;
  return dirname(folder) === folder ? undefined : nearestTsconfig(dirname(folder));
}

function findTsx(typeScriptFile: string): string {
  for (const from of [typeScriptFile, import.meta.url]) {
    try {
      return pathToFileURL(createRequire(from).resolve('tsx')).href;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  throw new UsageError('TypeScript files load through tsx. Install it: npm install -D tsx');
}

async function runInspector(request: Request, tsconfigFlag: string | undefined): Promise<void> {
  const flags = ['--enable-source-maps'];
  const env = { ...process.env };
  const typeScriptFile = request.files.find((file) => /\.([cm]?ts|tsx)$/.test(file));
  if (typeScriptFile) {
    flags.push('--import', findTsx(typeScriptFile));
    if (tsconfigFlag) env.TSX_TSCONFIG_PATH = realFile(tsconfigFlag);
    env.TSX_TSCONFIG_PATH ??= nearestTsconfig(dirname(typeScriptFile));
  }
  const inspector = fileURLToPath(new URL('inspector.js', import.meta.url));
  const child = spawn(process.execPath, [...flags, inspector, JSON.stringify(request)], {
    env,
    stdio: ['ignore', process.stderr, process.stderr],
  });
  const stop = (): void => void child.kill('SIGKILL');
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  // The inspector keeps to the time itself, unless a module never gives the event loop back.
  const limit = setTimeout(
    stop,
    Math.min(LONGEST_TIMER, (request.files.length + 2) * request.timeoutSeconds * 1000),
  );
  await once(child, 'exit');
  clearTimeout(limit);
  for (const signal of STOP_SIGNALS) process.off(signal, stop);
}

export async function inspectFiles({
  command,
  files,
  skip,
  timeoutSeconds,
  tsconfig,
}: Options): Promise<Report> {
  const realFiles = [...new Set(files.map(realFile))];
  const folder = mkdtempSync(join(tmpdir(), 'attribute-handlers-'));
  const reportFile = join(folder, 'report.json');
  try {
    await runInspector({ command, files: realFiles, skip, timeoutSeconds, reportFile }, tsconfig);
    if (existsSync(reportFile)) return JSON.parse(readFileSync(reportFile, 'utf8'));
    const text = `${files.join(', ')}: the loading process was killed, crashed or never yielded.`;
    return { problems: [{ severity: 'unloadable', text }], rows: [], declarationCount: 0 };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
