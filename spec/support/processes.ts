import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

function environmentFor(command) {
  const env = { ...process.env, FORCE_COLOR: undefined, TSX_TSCONFIG_PATH: undefined };
  // With this set, Node reads every certificate as it starts, which nearly doubles its start-up.
  // npm may need them for the registry, but the tests' programs and tools make no TLS connection.
  const isLocal = command === process.execPath || dirname(command).endsWith('.bin');
  if (isLocal) env.NODE_EXTRA_CA_CERTS = undefined;
  return env;
}

/**
 * Runs a command to its end. Each of `steps`, `[text, action]`, waits until the output has the text,
 * and then sends a signal or calls a function with the child. `detached` gives it a process group.
 * `timeout` is only there to end a hang, so it leaves room for a busy machine.
 */
export function execute(
  command,
  args,
  { cwd = ROOT, env = {}, steps = [], timeout = 120_000, detached = false } = {},
) {
  const child = spawn(command, args, {
    cwd,
    detached,
    env: { ...environmentFor(command), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const limit = setTimeout(
    () => process.kill(detached ? -child.pid : child.pid, 'SIGKILL'),
    timeout,
  );
  const result = { stdout: '', stderr: '', output: '' };
  const remaining = [...steps];
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      result[stream] += text;
      result.output += text;
      while (remaining.length && result.output.includes(remaining[0][0])) {
        const [, action] = remaining.shift();
        if (typeof action === 'function') action(child, result.output);
        else child.kill(action);
      }
    });
  }
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => {
      clearTimeout(limit);
      resolve({ ...result, status, signal, lines: result.stdout.split('\n').slice(0, -1) });
    });
  });
}

/** As `execute`, for a command that has to succeed. */
export async function mustExecute(command, args, options = {}) {
  const result = await execute(command, args, { timeout: 600_000, ...options });
  if (result.status !== 0) {
    throw new Error(`${command} ${args.join(' ')} failed:\n${result.output}`);
  }
  return result;
}

/** Runs a file under tsx, against the library's sources. */
export function runSource(
  file,
  args = [],
  { dialect = 'standard', nodeFlags = [], ...options } = {},
) {
  const tsconfig = join(
    ROOT,
    'spec',
    dialect === 'legacy' ? 'tsconfig.legacy.json' : 'tsconfig.json',
  );
  const tsx = import.meta.resolve('tsx');
  return execute(process.execPath, [...nodeFlags, '--import', tsx, file, ...args], {
    ...options,
    env: { TSX_TSCONFIG_PATH: tsconfig, DIALECT: dialect, ...options.env },
  });
}

const scratchFolders = [];
process.on('exit', () => {
  for (const folder of scratchFolders) rmSync(folder, { recursive: true, force: true });
});

/** A folder outside the checkout, which goes when this process ends. */
export function scratchFolder(prefix = 'attribute handlers ') {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), prefix)));
  scratchFolders.push(folder);
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const text = typeof content === 'string' ? content : JSON.stringify(content);
    writeFileSync(join(folder, name), text);
  }
}
