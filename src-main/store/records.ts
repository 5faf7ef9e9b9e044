import { randomUUID } from 'node:crypto';
import type { PaperRequest, TaskRef } from '../../src-shared/api/api.ts';
import type { Experiment, Task } from '../../src-shared/experiment/experiment.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import type { StoredNetwork } from '../../src-shared/finance/network.ts';
import { isFinal } from '../../src-shared/finance/results.ts';
import type {
  ExperimentRecord,
  ExperimentStatus,
  LossPoint,
} from '../../src-shared/finance/results.ts';
import type { Annotations, ResultStatus, Valuation } from '../../src-shared/finance/results.ts';
import { nameFor } from '../../src-shared/experiment/run-name.ts';
import { sum } from '../math/vectors.ts';
import { fromJson, toJson, type Connection } from './connection.ts';
import { refreshHeadlines } from './headlines.ts';
import { toLossPoint, toResult, type LossRow, type TaskRow } from './rows.ts';
import { searchText, type History } from './history.ts';

/** Where a task stands, and all that it has produced. */
export interface Outcome {
  status: ResultStatus;
  message?: string;
  seconds?: number;
  valuation?: Valuation;
  network?: StoredNetwork;
  losses?: LossPoint[];
}

export interface NewExperiment extends Partial<Annotations> {
  experiment: Experiment;
  status: ExperimentStatus;
  appVersion: string;
  machine?: string;
  createdAt?: string;
  paper?: PaperRequest;
  tasks: Task[];
  /** One for each task. */
  outcomes: Outcome[];
}

interface Head {
  appVersion: string;
  machine: string | null;
  paper: string | null;
  definition: string;
}

/** Given in the tasks' order, a run and its imported copy round alike. */
export const totalSeconds = (tasks: { seconds?: number | null }[]): number =>
  sum(tasks.map(({ seconds }) => seconds ?? 0));

/** Whole experiments, with their results, networks and loss histories. */
export class Records {
  private readonly db: Connection;
  private readonly history: History;

  constructor(db: Connection, history: History) {
    this.db = db;
    this.history = history;
  }

  insert(entry: NewExperiment): number {
    const { experiment, tasks, outcomes, tags = [], notes = '' } = entry;
    const name = entry.name ?? nameFor(experiment, tasks);
    const { market, option } = tasks[0].problem;
    const methods = [...new Set(tasks.map((task) => task.settings.method))];
    return this.db.write(() => {
      const { lastInsertRowid } = this.db.run(
        `INSERT INTO experiments (uid, name, status, created_at, app_version, tags, notes,
           option_type, assets, methods, task_count, finished_count, seconds, search_text,
           machine, paper, definition)
         VALUES (:uid, :name, :status, :createdAt, :appVersion, :tags, :notes, :optionType,
           :assets, :methods, :taskCount, :finishedCount, :seconds, :searchText,
           :machine, :paper, :definition)`,
        {
          uid: randomUUID(),
          name,
          status: entry.status,
          createdAt: entry.createdAt ?? new Date().toISOString(),
          appVersion: entry.appVersion,
          tags: toJson(tags),
          notes,
          optionType: option.type,
          assets: market.spots.length,
          methods: toJson(methods),
          taskCount: tasks.length,
          finishedCount: outcomes.filter((outcome) => isFinal(outcome.status)).length,
          seconds: totalSeconds(outcomes),
          searchText: searchText({ name, notes, tags, optionType: option.type, methods }),
          machine: entry.machine ?? null,
          paper: toJson(entry.paper),
          definition: toJson(experiment),
        },
      );
      const id = Number(lastInsertRowid);
      tasks.forEach((definition, task) => {
        this.db.run(
          `INSERT INTO tasks (experiment, task, status, definition) VALUES (?, ?, 'queued', ?)`,
          id,
          task,
          toJson(definition),
        );
        this.setOutcome({ id, task }, outcomes[task]);
      });
      refreshHeadlines(this.db);
      return id;
    });
  }

  /** Leaves the experiment's totals to the caller, in the same transaction. */
  setOutcome(ref: TaskRef, outcome: Outcome): void {
    this.db.run(
      `UPDATE tasks SET status = ?, message = ?, seconds = ?, valuation = ?
       WHERE experiment = ? AND task = ?`,
      outcome.status,
      outcome.message ?? null,
      outcome.seconds ?? null,
      toJson(outcome.valuation),
      ref.id,
      ref.task,
    );
    if (outcome.network) {
      this.db.run(
        'INSERT OR REPLACE INTO networks (experiment, task, content) VALUES (?, ?, ?)',
        ref.id,
        ref.task,
        toJson(outcome.network),
      );
    }
    if (outcome.losses) this.addLosses(ref, outcome.losses);
  }

  get(id: number): ExperimentRecord {
    return this.db.read(() => {
      const summary = this.history.summary(id);
      const head = this.db.get<Head>(
        'SELECT app_version AS appVersion, machine, paper, definition FROM experiments WHERE id = ?',
        id,
      )!;
      const rows = this.db.all<TaskRow>(
        `SELECT status, message, seconds, valuation, definition,
           EXISTS (SELECT 1 FROM networks AS n WHERE n.experiment = t.experiment AND n.task = t.task)
             AS hasNetwork
         FROM tasks AS t WHERE experiment = ? ORDER BY task`,
        id,
      );
      const tasks = rows.map((row) => fromJson<Task>(row.definition)!);
      return {
        ...summary,
        appVersion: head.appVersion,
        ...(head.machine !== null && { machine: head.machine }),
        results: rows.map((row, i) => toResult(row, tasks[i])),
        experiment: fromJson<Experiment>(head.definition)!,
        ...(head.paper !== null && { paper: fromJson<PaperRequest>(head.paper) }),
        tasks,
      };
    });
  }

  /** An experiment as `insert` takes it, without its loss histories. */
  entry(id: number): NewExperiment {
    return this.db.read(() => {
      const { results, ...record } = this.get(id);
      const outcomes = this.db
        .all<TaskRow>('SELECT status, valuation FROM tasks WHERE experiment = ? ORDER BY task', id)
        .map(({ status, valuation }, task) => ({
          status,
          valuation: fromJson<Valuation>(valuation),
          network: results[task].hasNetwork ? this.network({ id, task }) : undefined,
        }));
      return { ...record, outcomes };
    });
  }

  network(ref: TaskRef): StoredNetwork {
    return JSON.parse(this.networkJson(ref)) as StoredNetwork;
  }

  networkJson({ id, task }: TaskRef): string {
    return this.db.read(() => {
      this.history.summary(id);
      const sql = 'SELECT content FROM networks WHERE experiment = ? AND task = ?';
      const row = this.db.get<{ content: string }>(sql, id, task);
      if (!row) throw new InputError('task', `Task ${task} of experiment ${id} has no network.`);
      return row.content;
    });
  }

  losses({ id, task }: TaskRef): LossPoint[] {
    return this.db.read(() => {
      this.history.summary(id);
      const sql = `SELECT model, epoch, total, terms, period, periods FROM losses
        WHERE experiment = ? AND task = ? ORDER BY model, epoch`;
      return this.db.all<LossRow>(sql, id, task).map(toLossPoint);
    });
  }

  /** A point that comes again after a resume replaces the first. */
  addLosses(ref: TaskRef, points: LossPoint[]): void {
    this.db.write(() => {
      for (const { model, epoch, total, terms, period, periods } of points) {
        this.db.run(
          `INSERT OR REPLACE INTO losses (experiment, task, model, epoch, total, terms, period, periods)
           VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
          ref.id,
          ref.task,
          model,
          epoch,
          total,
          toJson(terms),
          period ?? null,
          periods ?? null,
        );
      }
    });
  }
}
