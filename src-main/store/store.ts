import { AddedReferences } from './added-references.ts';
import { Checks } from './checks.ts';
import type { Connection } from './connection.ts';
import { History } from './history.ts';
import { Markets } from './markets.ts';
import { openDatabase } from './open.ts';
import { Records } from './records.ts';
import { Runs } from './runs.ts';

type Setting = 'cluster' | 'ticket';

/** One open database, by subject. */
export class Store {
  readonly db: Connection;
  readonly checks: Checks;
  readonly history: History;
  readonly markets: Markets;
  readonly records: Records;
  readonly references: AddedReferences;
  readonly runs: Runs;

  constructor(path: string) {
    this.db = openDatabase(path);
    this.checks = new Checks(this.db);
    this.history = new History(this.db);
    this.markets = new Markets(this.db);
    this.records = new Records(this.db, this.history);
    this.references = new AddedReferences(this.db);
    this.runs = new Runs(this.db, this.records);
  }

  setting(name: Setting): string | null {
    const row = this.db.get<{ value: string }>('SELECT value FROM settings WHERE name = ?', name);
    return row?.value ?? null;
  }

  setSetting(name: Setting, value: string | null): void {
    if (value === null) this.db.run('DELETE FROM settings WHERE name = ?', name);
    else this.db.run('INSERT OR REPLACE INTO settings (name, value) VALUES (?, ?)', name, value);
  }

  close(): void {
    this.db.close();
  }
}
