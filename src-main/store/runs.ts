import type { QueueEntry, TaskRef } from '../../src-shared/api/api.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import type { ExperimentStatus } from '../../src-shared/finance/results.ts';
import { fromJson, toJson, type Connection } from './connection.ts';
import { refreshHeadlines } from './headlines.ts';
import { totalSeconds, type Outcome, type Records } from './records.ts';
import { isLocked, removeLock, takeLock, type RunLock } from './run-lock.ts';

export type StopRequest = 'pause' | 'cancel';

/** The work done on one part of an unfinished task. Both texts are JSON. */
export interface SavedPart {
  task: number;
  part: number;
  seconds: number;
  checkpoint: string | null;
  output: string | null;
}

/** The sole right to run an experiment. */
export interface Claim {
  id: number;
  uid: string;
  /** Whether it has run, or waited to, before this claim. */
  resumed: boolean;
  lock: RunLock;
}

const UNFINISHED = `status NOT IN ('done', 'unsupported', 'failed')`;

/** The state of runs in progress, shared by every process that has the database open. */
export class Runs {
  private readonly db: Connection;
  private readonly records: Records;

  constructor(db: Connection, records: Records) {
    this.db = db;
    this.records = records;
  }

  /** Queues the unfinished and failed tasks of the experiment that `prepare` finds or stores. */
  claim(prepare: () => number): Claim {
    const lock = takeLock(this.db.path);
    try {
      return this.db.write(() => {
        const id = prepare();
        const resumed = !this.db.get(
          `SELECT 1 FROM experiments WHERE id = ? AND status = 'queued'`,
          id,
        );
        const claimed = this.db.get<{ uid: string }>(
          `UPDATE experiments SET owner = ?, status = 'queued' WHERE id = ? AND owner IS NULL
           RETURNING uid`,
          lock.owner,
          id,
        );
        if (!claimed) throw new InputError('id', `Experiment ${id} is already running.`);
        this.db.run(
          `UPDATE tasks SET status = 'queued', message = NULL, seconds = NULL
           WHERE experiment = ? AND status NOT IN ('done', 'unsupported')`,
          id,
        );
        this.db.run(
          `UPDATE experiments SET (finished_count, seconds) = (
             SELECT count(*), total(seconds) FROM tasks WHERE experiment = :id AND status <> 'queued'
           ) WHERE id = :id`,
          { id },
        );
        return { id, uid: claimed.uid, resumed, lock };
      });
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  /** Ends a run. Any unfinished tasks are marked `unfinished`, and so is the experiment. */
  release(claim: Claim, unfinished: 'interrupted' | 'cancelled'): ExperimentStatus {
    try {
      return this.db.write(() => this.settle(claim.id, unfinished));
    } finally {
      claim.lock.release();
    }
  }

  /** Marks as interrupted each run whose process has died. */
  noticeDeadRuns(): void {
    const owned = this.db.all<{ id: number; owner: string }>(
      'SELECT id, owner FROM experiments WHERE owner IS NOT NULL',
    );
    for (const { id, owner } of owned) {
      if (isLocked(this.db.path, owner)) continue;
      this.db.write(() => {
        // The run may have ended well, or been taken up again, since it was read.
        if (this.db.get('SELECT 1 FROM experiments WHERE id = ? AND owner = ?', id, owner)) {
          this.settle(id, 'interrupted');
        }
      });
      removeLock(this.db.path, owner);
    }
  }

  /** What each running process last published about its runs. */
  live(): QueueEntry[] {
    return this.db
      .all<Pick<QueueEntry, 'id' | 'name' | 'status'> & { progress: string | null }>(
        'SELECT id, name, status, progress FROM experiments WHERE owner IS NOT NULL',
      )
      .map(({ progress, ...row }) => ({
        fraction: 0,
        secondsLeft: null,
        running: [],
        ...fromJson<QueueEntry>(progress),
        ...row,
      }))
      .sort((a, b) => a.id - b.id);
  }

  publish(entry: QueueEntry): void {
    this.db.run('UPDATE experiments SET progress = ? WHERE id = ?', toJson(entry), entry.id);
  }

  /** Asks whichever process runs the experiment to stop. False when none does. */
  requestStop(id: number, request: StopRequest): boolean {
    const sql = 'UPDATE experiments SET stop_request = ? WHERE id = ? AND owner IS NOT NULL';
    return this.db.run(sql, request, id).changes > 0;
  }

  stopRequest(id: number): StopRequest | undefined {
    const sql = 'SELECT stop_request AS request FROM experiments WHERE id = ?';
    return this.db.get<{ request: StopRequest | null }>(sql, id)?.request ?? undefined;
  }

  /** Cancels an experiment that nobody is running, and gives its uid if it was unfinished. */
  cancelIdle(id: number): string | undefined {
    return this.db.write(() => {
      const row = this.db.get<{ uid: string }>(
        `SELECT uid FROM experiments WHERE id = ? AND owner IS NULL AND ${UNFINISHED}`,
        id,
      );
      if (row) this.settle(id, 'cancelled');
      return row?.uid;
    });
  }

  startTask({ id, task }: TaskRef): void {
    this.db.write(() => {
      this.db.run(
        `UPDATE tasks SET status = 'running' WHERE experiment = ? AND task = ?`,
        id,
        task,
      );
      this.db.run(
        `UPDATE experiments SET status = 'running' WHERE id = ? AND status <> 'running'`,
        id,
      );
    });
  }

  /** Stores a task's result once: a second one changes nothing. A failed task keeps its parts. */
  finishTask(ref: TaskRef, outcome: Outcome): void {
    const { id, task } = ref;
    this.db.write(() => {
      const open = `SELECT 1 FROM tasks WHERE experiment = ? AND task = ? AND ${UNFINISHED}`;
      if (!this.db.get(open, id, task)) return;
      this.records.setOutcome(ref, outcome);
      this.db.run(
        `UPDATE experiments SET finished_count = finished_count + 1, seconds = seconds + ?, terms = NULL
         WHERE id = ?`,
        outcome.seconds ?? 0,
        id,
      );
      if (outcome.status === 'done') this.forgetParts(ref);
    });
  }

  savedParts(id: number): SavedPart[] {
    return this.db.all<SavedPart>(
      'SELECT task, part, seconds, checkpoint, output FROM parts WHERE experiment = ?',
      id,
    );
  }

  savePart(id: number, part: SavedPart): void {
    this.db.run(
      `INSERT OR REPLACE INTO parts (experiment, task, part, seconds, checkpoint, output)
       VALUES (:id, :task, :part, :seconds, :checkpoint, :output)`,
      { id, ...part },
    );
  }

  /** The outputs saved so far, in the order of their parts. */
  outputs({ id, task }: TaskRef): string[] {
    const sql = `SELECT output FROM parts WHERE experiment = ? AND task = ? AND output IS NOT NULL
      ORDER BY part`;
    return this.db.all<{ output: string }>(sql, id, task).map((row) => row.output);
  }

  forgetParts({ id, task }: TaskRef): void {
    this.db.run('DELETE FROM parts WHERE experiment = ? AND task = ?', id, task);
  }

  private settle(id: number, unfinished: 'interrupted' | 'cancelled'): ExperimentStatus {
    const left = this.db.run(
      `UPDATE tasks SET status = ? WHERE experiment = ? AND ${UNFINISHED}`,
      unfinished,
      id,
    ).changes;
    const failed = this.db.get(
      `SELECT 1 FROM tasks WHERE experiment = ? AND status = 'failed'`,
      id,
    );
    const status = left > 0 ? unfinished : failed ? 'failed' : 'done';
    // The running total was added in the order that the tasks finished.
    const times = this.db.all<{ seconds: number | null }>(
      'SELECT seconds FROM tasks WHERE experiment = ? ORDER BY task',
      id,
    );
    this.db.run(
      `UPDATE experiments SET status = ?, seconds = ?, owner = NULL, stop_request = NULL,
         progress = NULL WHERE id = ?`,
      status,
      totalSeconds(times),
      id,
    );
    refreshHeadlines(this.db);
    return status;
  }
}
