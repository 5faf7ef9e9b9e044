import type Sqlite from 'better-sqlite3';
import { explaining } from './errors.ts';

/** An open database that keeps its statements prepared and its errors readable. */
export class Connection {
  readonly path: string;
  readonly sqlite: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement>();
  private readonly transaction: Sqlite.Transaction<(work: () => unknown) => unknown>;

  constructor(sqlite: Sqlite.Database, path: string) {
    this.sqlite = sqlite;
    this.path = path;
    this.transaction = sqlite.transaction((work: () => unknown) => work());
  }

  get<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return explaining(this.path, () => this.prepared(sql).get(...values) as Row | undefined);
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return explaining(this.path, () => this.prepared(sql).all(...values) as Row[]);
  }

  run(sql: string, ...values: unknown[]): Sqlite.RunResult {
    return explaining(this.path, () => this.prepared(sql).run(...values));
  }

  /** Runs `work` on one consistent snapshot. */
  read<T>(work: () => T): T {
    return explaining(this.path, () => this.transaction.deferred(work) as T);
  }

  /** Takes the write lock first: SQLite waits for it there, but not midway through a transaction. */
  write<T>(work: () => T): T {
    return explaining(this.path, () => this.transaction.immediate(work) as T);
  }

  close(): void {
    this.sqlite.close();
  }

  private prepared(sql: string): Sqlite.Statement {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.sqlite.prepare(sql)));
    return statement;
  }
}

export function toJson(value: unknown): string | null {
  return value === undefined ? null : JSON.stringify(value);
}

export function fromJson<T>(text: string | null | undefined): T | undefined {
  return text == null ? undefined : (JSON.parse(text) as T);
}
