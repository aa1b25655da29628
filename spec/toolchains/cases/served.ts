import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../../support/processes.js';
import { inChromium } from '../chromium.js';
import { NEWEST_NODE } from '../toolchains.js';

/**
 * Serves the folder with this command, and opens it in a page. `play` gets a function that edits files,
 * and awaits the given lines among those that the page logs after `app `.
 */
export async function served(cwd, args, play) {
  const env = { ...process.env, NO_COLOR: '1' };
  const server = spawn(NEWEST_NODE, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const closed = once(server, 'close');
  const signal = AbortSignal.timeout(120_000);
  let output = '';
  const address = new Promise((resolve) => {
    for (const stream of [server.stdout, server.stderr]) {
      stream.on('data', (text) => {
        output += text;
        const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(output) ?? [];
        if (url) resolve(url);
      });
    }
  });
  const visit = async (page) => {
    const messages = on(page, 'console', { signal });
    async function step(files, ...expected) {
      // In one move, since a watcher may take a plain write for two edits.
      writeFiles(join(cwd, 'staged'), files);
      for (const name of Object.keys(files)) renameSync(join(cwd, 'staged', name), join(cwd, name));
      const seen = [];
      while (seen.length < expected.length) {
        const text = (await messages.next()).value[0].text();
        if (text.startsWith('app ')) seen.push(text.slice(4));
      }
      // A removed module and its former importer go in either order.
      assert.deepEqual(seen.sort(), expected.sort());
    }
    await page.goto(await Promise.race([address, closed, once(signal, 'abort')]));
    await play(step);
  };
  try {
    await inChromium(visit);
  } catch (error) {
    throw new Error(`${error.stack}\n${output}`);
  } finally {
    server.kill('SIGKILL');
    await closed;
  }
}
