/** Retakes the pictures in docs/images from real runs. Build the page first. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { appRoot } from '../../src-main/app-files.ts';
import { App } from './app.ts';
import { browserHost, openBrowser } from './hosts.ts';

/** Lets colour transitions end. */
const SETTLE_MS = 1000;

const folder = mkdtempSync(join(tmpdir(), 'sdbs-screenshots-'));
const browser = await openBrowser();
const app = new App(() => browserHost(browser.page, join(folder, 'workbench.db')), folder);
await app.start();
const { page } = app;

async function take(name: string) {
  await page.mouse.move(0, 0);
  await page.waitForTimeout(SETTLE_MS);
  await page.screenshot({ path: join(appRoot, 'docs', 'images', name) });
}

async function runExample(name: string) {
  await app.begin(JSON.parse(readFileSync(join(appRoot, 'examples', name), 'utf8')));
  await page.getByText('done', { exact: true }).waitFor({ timeout: 0 });
}

try {
  await page.setViewportSize({ width: 1440, height: 900 });
  await app.pick(app.button('Presets'), 'Step-down autocallable');
  await page.getByText('Rough').waitFor();
  for (const text of [/^Rough$/, /^Loaded/])
    await page.getByText(text).waitFor({ state: 'hidden' });
  await take('setup.png');

  await runExample('book.json');
  await app.tab('Risk');
  await app.button('Calculate').click();
  await app.panel('P&L ladder').waitFor({ timeout: 0 });
  await take('risk.png');

  await runExample('bermudan.json');
  await page.emulateMedia({ colorScheme: 'dark' });
  await take('results.png');
} finally {
  await app.host.stop();
  await browser.close();
  rmSync(folder, { recursive: true });
}
