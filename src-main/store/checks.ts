import type { TaskRef } from '../../src-shared/api/api.ts';
import type { NetworkCheck, StoredCheck } from '../../src-shared/api/network-check.ts';
import { toJson, type Connection } from './connection.ts';

/** The latest check of each network. It is no part of the run's results. */
export class Checks {
  private readonly db: Connection;

  constructor(db: Connection) {
    this.db = db;
  }

  of(id: number): StoredCheck[] {
    const sql = 'SELECT task, content FROM checks WHERE experiment = ? ORDER BY task';
    return this.db.read(() =>
      this.db
        .all<{ task: number; content: string }>(sql, id)
        .map(({ task, content }) => ({ task, check: JSON.parse(content) })),
    );
  }

  keep({ id, task }: TaskRef, check: NetworkCheck): void {
    const sql = 'INSERT OR REPLACE INTO checks (experiment, task, content) VALUES (?, ?, ?)';
    this.db.write(() => this.db.run(sql, id, task, toJson(check)));
  }
}
