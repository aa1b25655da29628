import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!found) {
    throw new Error('Install chromium, or set CHROMIUM to the path of a Chromium browser.');
  }
  return found;
}

export async function inChromium(visit) {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-quic'],
  });
  try {
    return await visit(await browser.newPage());
  } finally {
    await browser.close();
  }
}

/** Serves a module on loopback, loads it in a page, and returns what it logs or throws first. */
export async function runInChromium(code) {
  const server = createServer((request, response) => {
    const isScript = request.url === '/bundle.js';
    response.setHeader('content-type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(isScript ? code : '<script type="module" src="/bundle.js"></script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const visit = async (page) => {
    const logged = page.waitForEvent('console').then((message) => message.text());
    const thrown = page.waitForEvent('pageerror').then(String);
    const first = Promise.any([logged, thrown]);
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return { output: await first };
  };
  return inChromium(visit).finally(() => server.close());
}
