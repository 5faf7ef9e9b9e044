import type { TaskRef } from '../../src-shared/api/api.ts';
import type { Valuation } from '../../src-shared/finance/results.ts';
import type { AddedReference } from '../reports/added-references.ts';
import { toJson, type Connection } from './connection.ts';

/** References that were computed after a run. They are no part of its results. */
export class AddedReferences {
  private readonly db: Connection;

  constructor(db: Connection) {
    this.db = db;
  }

  of(id: number): AddedReference[] {
    const sql =
      'SELECT task, seconds, valuation FROM added_references WHERE experiment = ? ORDER BY task';
    return this.db.read(() =>
      this.db
        .all<{ task: number; seconds: number; valuation: string }>(sql, id)
        .map((row) => ({ ...row, valuation: JSON.parse(row.valuation) })),
    );
  }

  add({ id, task }: TaskRef, seconds: number, valuation: Valuation): void {
    this.db.write(() => {
      this.db.run(
        'INSERT OR IGNORE INTO added_references (experiment, task, seconds, valuation) VALUES (?, ?, ?, ?)',
        id,
        task,
        seconds,
        toJson(valuation),
      );
      this.db.run('UPDATE experiments SET terms = NULL WHERE id = ?', id);
    });
  }
}
