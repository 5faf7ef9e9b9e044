import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { supervise } from '../../bin/processes.js';
import { packageFolder } from './package-folder.ts';

const STALL_MS = 5000;

/** Electron's binary, if it is on disk. Importing the package would start a download instead. */
export function installedElectron(folder = packageFolder('electron')): string | undefined {
  if (!folder) return undefined;
  const record = join(folder, 'path.txt');
  const name = existsSync(record) ? readFileSync(record, 'utf8') : undefined;
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const binary = override ? join(override, name ?? 'electron') : name && join(folder, 'dist', name);
  return binary && existsSync(binary) ? binary : undefined;
}

export function hasDisplay(): boolean {
  if (process.platform === 'win32' || process.platform === 'darwin') return true;
  return Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

function bytesUnder(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  } catch {
    // The installer has not made the folder yet, or has just moved a file.
    return 0;
  }
}

/**
 * Runs Electron's own installer. That would wait for minutes behind a firewall that drops packets,
 * so it is stopped once it has written nothing for `stallMs`.
 */
export async function downloadElectron(folder: string, stallMs = STALL_MS): Promise<void> {
  const downloads = mkdtempSync(join(tmpdir(), 'sdbs-electron-'));
  const installer = spawn(process.execPath, [join(folder, 'install.js')], {
    env: { ...process.env, TMPDIR: downloads, TEMP: downloads },
    stdio: 'ignore',
  });
  let written = 0;
  const watch = setInterval(() => {
    const before = written;
    written = bytesUnder(downloads) + bytesUnder(join(folder, 'dist'));
    if (written === before) installer.kill();
  }, stallMs);
  const { status, stoppedBy } = await supervise(installer).finally(() => {
    clearInterval(watch);
    rmSync(downloads, { recursive: true, force: true });
  });
  if (stoppedBy) process.exit(status);
}
