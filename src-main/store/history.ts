import type {
  HistoryPage,
  HistoryQuery,
  HistoryRow,
  PaperRequest,
} from '../../src-shared/api/api.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import type { Annotations, ExperimentSummary } from '../../src-shared/finance/results.ts';
import type { Connection } from './connection.ts';
import { fold, refreshHeadlines } from './headlines.ts';

const PAGE_ROWS = 100;
const UNDO_DAYS = 30;

const SUMMARY = `id, name, status, created_at AS createdAt, seconds, tags, notes,
  option_type AS optionType, assets, methods, task_count AS taskCount,
  finished_count AS finishedCount`;

const HEADLINE = `terms, market, underlyings, case_count AS cases, price, price_error AS priceError,
  price_method AS priceMethod`;

const ORDERS = {
  id: 'id',
  name: 'name COLLATE NOCASE',
  status: 'status',
  seconds: 'seconds',
  underlyings: 'underlyings COLLATE NOCASE',
  terms: 'terms COLLATE NOCASE',
  price: 'price',
  error: 'price_error',
} as const;

const MATCHES = `deleted_at IS NULL
  AND (:status IS NULL OR status = :status)
  AND (:optionType IS NULL OR option_type = :optionType)
  AND (:tag IS NULL OR EXISTS (SELECT 1 FROM json_each(tags) WHERE value = :tag))
  AND (:words IS NULL OR NOT EXISTS (
    SELECT 1 FROM json_each(:words) AS word
    WHERE instr(search_text, word.value) = 0 AND instr(contract_text, word.value) = 0
      AND ltrim(word.value, '#') <> CAST(experiments.id AS TEXT)))`;

type Stored<Row> = Omit<Row, 'tags' | 'methods'> & { tags: string; methods: string };

function toSummary<Row extends ExperimentSummary>(row: Stored<Row>): Row {
  return { ...row, tags: JSON.parse(row.tags), methods: JSON.parse(row.methods) } as Row;
}

export function searchText(about: Annotations & { optionType: string; methods: string[] }): string {
  return fold(
    [about.name, about.notes, about.optionType, ...about.tags, ...about.methods].join('\n'),
  );
}

export function noSuchExperiment(id: number): InputError {
  return new InputError('id', `There is no experiment ${id}.`);
}

/** Finding, annotating and deleting experiments. */
export class History {
  private readonly db: Connection;

  constructor(db: Connection) {
    this.db = db;
  }

  list(query: HistoryQuery): HistoryPage {
    refreshHeadlines(this.db);
    const words = fold(query.search ?? '').match(/\S+/g);
    const filter = {
      status: query.status ?? null,
      optionType: query.optionType || null,
      tag: query.tag || null,
      words: words && JSON.stringify(words),
    };
    const direction = (query.descending ?? true) ? 'DESC' : 'ASC';
    const page = `SELECT ${SUMMARY}, ${HEADLINE} FROM experiments WHERE ${MATCHES}
      ORDER BY ${ORDERS[query.sort ?? 'id']} ${direction} NULLS LAST, id DESC
      LIMIT :limit OFFSET :offset`;
    const range = { limit: query.limit ?? PAGE_ROWS, offset: query.offset ?? 0 };
    return this.db.read(() => ({
      total: this.db.get<{ total: number }>(
        `SELECT count(*) AS total FROM experiments WHERE ${MATCHES}`,
        filter,
      )!.total,
      rows: this.db
        .all<Stored<HistoryRow>>(page, { ...filter, ...range })
        .map(toSummary<HistoryRow>),
      tags: this.db
        .all<{ value: string }>(
          `SELECT DISTINCT value FROM experiments, json_each(tags)
           WHERE deleted_at IS NULL ORDER BY value COLLATE NOCASE`,
        )
        .map((row) => row.value),
    }));
  }

  find(id: number): ExperimentSummary | undefined {
    const row = this.db.get<Stored<ExperimentSummary>>(
      `SELECT ${SUMMARY} FROM experiments WHERE id = ? AND deleted_at IS NULL`,
      id,
    );
    return row && toSummary<ExperimentSummary>(row);
  }

  summary(id: number): ExperimentSummary {
    const summary = this.find(id);
    if (!summary) throw noSuchExperiment(id);
    return summary;
  }

  lastId(): number {
    return this.db.get<{ id: number | null }>('SELECT max(id) AS id FROM experiments')?.id ?? 0;
  }

  /** The latest run of the paper at this budget that covers a table. */
  latestPaperRun(table: number, budget: PaperRequest['budget']): number | undefined {
    return this.db.get<{ id: number }>(
      `SELECT id FROM experiments
       WHERE paper IS NOT NULL AND deleted_at IS NULL AND paper ->> 'budget' = ?
         AND EXISTS (SELECT 1 FROM json_each(paper, '$.tables') WHERE value = ?)
       ORDER BY id DESC LIMIT 1`,
      budget,
      table,
    )?.id;
  }

  annotate(id: number, changes: Partial<Annotations>): void {
    this.db.write(() => {
      const before = this.summary(id);
      const { name = before.name, notes = before.notes, tags = before.tags } = changes;
      this.db.run(
        'UPDATE experiments SET name = ?, notes = ?, tags = ?, search_text = ? WHERE id = ?',
        name,
        notes,
        JSON.stringify([...new Set(tags)]),
        searchText({ ...before, name, notes, tags }),
        id,
      );
    });
  }

  /** Hides experiments, and erases those that were hidden too long ago to undo. */
  remove(ids: number[], now = new Date()): void {
    const expiry = new Date(now.getTime() - UNDO_DAYS * 86_400_000);
    this.db.write(() => {
      for (const id of ids) this.setDeleted(id, now.toISOString());
      this.db.run('DELETE FROM experiments WHERE deleted_at < ?', expiry.toISOString());
    });
  }

  undoRemove(ids: number[]): void {
    this.db.write(() => ids.forEach((id) => this.setDeleted(id, null)));
  }

  private setDeleted(id: number, time: string | null): void {
    const { changes } = this.db.run('UPDATE experiments SET deleted_at = ? WHERE id = ?', time, id);
    if (changes === 0) throw noSuchExperiment(id);
  }
}
