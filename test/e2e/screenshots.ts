/** Retakes the pictures in docs/images from a real run of the opening set-up. Build the page first. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { appRoot } from '../../src-main/app-files.ts';
import { browserHost, openBrowser, VIEWPORT } from './hosts.ts';

/** Room for the table and the charts beneath it. */
const RESULTS_HEIGHT = 900;
/** Lets colour transitions end. */
const SETTLE_MS = 1000;

const folder = mkdtempSync(join(tmpdir(), 'sdbs-screenshots-'));
const browser = await openBrowser();
const { page, stop } = await browserHost(browser.page, join(folder, 'workbench.db'));

async function take(name: string) {
  await page.mouse.move(0, 0);
  await page.waitForTimeout(SETTLE_MS);
  await page.screenshot({ path: join(appRoot, 'docs', 'images', name) });
}

try {
  await page.getByText(/tasks, about/).waitFor();
  await take('setup.png');
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.getByText('done', { exact: true }).waitFor({ timeout: 0 });
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ ...VIEWPORT, height: RESULTS_HEIGHT });
  await take('results.png');
} finally {
  await stop();
  await browser.close();
  rmSync(folder, { recursive: true });
}
