import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { appRoot } from '../app-files.ts';

/** "SDBS" in ASCII. SQLite keeps it in the file's header. */
export const APPLICATION_ID = 0x53444253;

/** The SQL of each migration. Applying the first n gives format n. */
export function readMigrations(): string[] {
  const folder = join(appRoot, 'migrations');
  return readdirSync(folder)
    .filter((name) => /^\d+-.*\.sql$/.test(name))
    .sort()
    .map((name) => readFileSync(join(folder, name), 'utf8'));
}

export function formatOf(sqlite: Sqlite.Database): number {
  return sqlite.pragma('user_version', { simple: true }) as number;
}

/** Brings the database to the latest format in one transaction, after copying it aside. */
export function migrate(sqlite: Sqlite.Database, migrations: string[]): void {
  if (formatOf(sqlite) >= migrations.length) return;
  sqlite
    .transaction(() => {
      // Another process may have done it while this one waited for the lock.
      const format = formatOf(sqlite);
      if (format >= migrations.length) return;
      if (format > 0) copyAside(sqlite.name, `${sqlite.name}.format-${format}.bak`);
      for (const sql of migrations.slice(format)) sqlite.exec(sql);
      sqlite.pragma(`application_id = ${APPLICATION_ID}`);
      sqlite.pragma(`user_version = ${migrations.length}`);
    })
    .immediate();
}

/** VACUUM cannot run inside a transaction, so a second connection reads under the first one's lock. */
function copyAside(path: string, copy: string): void {
  const reader = new Sqlite(path, { readonly: true });
  try {
    rmSync(copy, { force: true });
    reader.prepare('VACUUM INTO ?').run(copy);
  } catch (error) {
    rmSync(copy, { force: true });
    throw error;
  } finally {
    reader.close();
  }
}
