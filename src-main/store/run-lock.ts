import { randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { explaining } from './errors.ts';

/**
 * Proof that a run's process is alive: an exclusive lock on an empty file beside the database.
 * The operating system drops it when the process ends, however it ends. Unlike a heartbeat or a
 * process id, it is not fooled by a sleeping laptop, a suspended process or a reused id. SQLite
 * takes the lock, because Node has no portable call for one.
 */
export interface RunLock {
  owner: string;
  release(): void;
}

function lockFile(database: string, owner: string): string {
  // The owner is read from the database, and must not be able to name another file.
  return `${database}-run-${owner.replace(/[^0-9a-f-]/g, '')}`;
}

export function takeLock(database: string): RunLock {
  const owner = randomUUID();
  return explaining(database, () => {
    const lock = new Sqlite(lockFile(database, owner));
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return {
      owner,
      release: () => {
        lock.close();
        removeLock(database, owner);
      },
    };
  });
}

export function isLocked(database: string, owner: string): boolean {
  const file = lockFile(database, owner);
  let probe: Sqlite.Database | undefined;
  try {
    probe = new Sqlite(file, { readonly: true, fileMustExist: true, timeout: 0 });
    probe.pragma('schema_version');
    return false;
  } catch {
    // Busy, or another user's and unreadable: when in doubt the run counts as alive.
    return existsSync(file);
  } finally {
    probe?.close();
  }
}

export function removeLock(database: string, owner: string): void {
  try {
    rmSync(lockFile(database, owner), { force: true });
  } catch {
    // Windows refuses while another process probes the file. Unlocked, it is harmless.
  }
}
