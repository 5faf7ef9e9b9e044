import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { app, dialog } from 'electron';
import { followParent } from '../../bin/processes.js';
import { openWorkbench } from '../workbench/workbench.ts';
import { askBeforeQuitting, notifyOfLongRuns, showProgress, stayAwake } from './habits.ts';
import { answerPage } from './ipc.ts';
import { installMenu } from './menu.ts';
import { PAGE_URL, registerScheme, servePage } from './page-protocol.ts';
import { spawnUtility } from './utility-process.ts';
import { bringForward, createWindow, sendToPage } from './window.ts';

/** The `appId` in electron-builder.yml. Windows shows notifications only when the two match. */
const APP_ID = 'org.sdbs.workbench';

function chosenDatabase(): string | undefined {
  // Not strict, since Chromium's own switches are among the arguments.
  const options = { db: { type: 'string' } } as const;
  const { db } = parseArgs({ args: process.argv.slice(1), options, strict: false }).values;
  return typeof db === 'string' ? resolve(db) : undefined;
}

/** Electron allows one instance a profile, so a profile for each database gives each one window. */
function useProfileFor(database: string): void {
  const name = createHash('sha256').update(database).digest('hex').slice(0, 16);
  const profile = join(app.getPath('userData'), 'profiles', name);
  mkdirSync(profile, { recursive: true });
  app.setPath('userData', profile);
}

async function open(database: string | undefined): Promise<void> {
  const workbench = openWorkbench({ database, spawn: spawnUtility });
  servePage();
  const window = createWindow();
  answerPage(window, workbench);
  installMenu((command) => sendToPage(window, { type: 'menu', command }));
  workbench.subscribe((event) => sendToPage(window, event));
  for (const habit of [showProgress(window), stayAwake(), notifyOfLongRuns(window)]) {
    workbench.subscribe(habit);
  }
  askBeforeQuitting(window, () => workbench.busy());
  app.on('second-instance', () => bringForward(window));

  let closing: Promise<void> | undefined;
  const saveAndExit = (): void => {
    closing ??= workbench.close().then(() => app.exit(0), fail);
  };
  app.on('will-quit', (event) => {
    event.preventDefault();
    saveAndExit();
  });
  process.on('SIGINT', saveAndExit).on('SIGTERM', saveAndExit);
  followParent(false, saveAndExit);

  // A quit or a reload while the page loads rejects the promise, and is no failure.
  await window.loadURL(PAGE_URL).catch((error: NodeJS.ErrnoException) => {
    if (!window.isDestroyed() && error.code !== 'ERR_ABORTED') throw error;
  });
}

function fail(error: Error): void {
  dialog.showErrorBox(app.name, error.message);
  app.exit(1);
}

const database = chosenDatabase();
if (database) useProfileFor(database);

if (app.requestSingleInstanceLock()) {
  if (process.platform === 'win32') app.setAppUserModelId(APP_ID);
  registerScheme();
  // Not awaited: Electron is ready only after this module has finished loading.
  app
    .whenReady()
    .then(() => open(database))
    .catch(fail);
} else {
  app.quit();
}
