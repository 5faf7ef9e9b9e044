import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from 'bullmq';
import type { PartJob, PartListener, StopMode, Submission } from '../executor.ts';
import { APP_VERSION } from '../version.ts';
import type { Cluster } from './cluster.ts';
import { explainRedisError, within } from './connection.ts';
import { jobIdOf, KEEP_SECONDS, KEYS, logLineSchema, parseJson } from './protocol.ts';
import {
  progressSchema,
  readCheckpoint,
  savedSchema,
  STATES,
  STOP_MS,
  STOPPED,
} from './protocol.ts';
import type { JobProgress } from './protocol.ts';

const POLL_MS = 100;
const STATUS_MS = 1_000;
const JOBS_A_CALL = 500;
/** How long a stop waits for a Redis that is connected, but silent. */
const SILENCE_MS = { pause: 2 * STOP_MS, cancel: 2 * STOP_MS, quit: 500 };

interface Outstanding {
  job: PartJob;
  /** The last that was passed on. */
  progress?: JobProgress;
  logLines: number;
}

/**
 * One experiment's parts in the queue. It looks at the state of its jobs again and again, rather
 * than listening for events, so that a lost connection, a restarted Redis and a desktop that was
 * closed for a week all mend the same way: by the next look.
 */
export class RemoteRun implements Submission {
  private readonly cluster: Cluster;
  private readonly uid: string;
  private readonly listener: PartListener;
  private readonly resumed: boolean;
  private readonly outstanding = new Map<string, Outstanding>();
  private readonly dropped: string[] = [];
  private readonly following: Promise<void>;
  private submittedAt?: number;
  private firstSubmission = true;
  private stopping = false;
  /** Once set, nothing is passed on, and so nothing more may be taken from Redis. */
  private ended = false;
  private problem?: string;
  private threads = 1;

  constructor(
    cluster: Cluster,
    uid: string,
    jobs: PartJob[],
    listener: PartListener,
    resumed: boolean,
  ) {
    this.resumed = resumed;
    this.cluster = cluster;
    this.uid = uid;
    this.listener = listener;
    for (const job of jobs) this.outstanding.set(jobIdOf(uid, job), { job, logLines: 0 });
    this.following = this.follow();
    void this.watchWorkers();
  }

  cores(): number {
    return this.threads;
  }

  notice(): string | undefined {
    return this.problem;
  }

  drop(task: number): void {
    for (const [id, { job }] of this.outstanding) {
      if (job.task === task && this.outstanding.delete(id)) this.dropped.push(id);
    }
  }

  async stop(mode: StopMode): Promise<void> {
    this.stopping = true;
    const ending = this.following.then(() => (mode === 'quit' ? undefined : this.recall()));
    const patience = SILENCE_MS[mode] + (mode === 'quit' ? 0 : 2 * this.outstanding.size);
    // What Redis does not hear now is settled when the run resumes.
    await within(patience, ending).catch(() => undefined);
    this.ended = true;
    this.outstanding.clear();
  }

  private async follow(): Promise<void> {
    while (!this.stopping) {
      try {
        const kept = await this.cluster.redis.exists(KEYS.submitted(this.uid));
        if (!kept || this.submittedAt !== this.cluster.epoch) await this.submit();
        await this.cluster.recall(this.dropped.slice());
        this.dropped.length = 0;
        await this.look();
      } catch (error) {
        this.submittedAt = undefined;
        this.problem = `${explainRedisError(this.cluster.address, error)} Trying again.`;
      }
      if (!this.stopping) await sleep(POLL_MS);
    }
  }

  private async watchWorkers(): Promise<void> {
    while (!this.stopping) {
      const { workers, problem } = await this.cluster.status();
      if (this.submittedAt !== undefined || this.firstSubmission) this.problem = problem;
      this.threads = Math.max(
        workers.reduce((sum, { threads }) => sum + threads, 0),
        1,
      );
      await sleep(STATUS_MS, undefined, { ref: false });
    }
  }

  /**
   * Adds every outstanding part. Those that the queue still has stay as they are. A resumed run
   * has waited its turn once, and goes to the front.
   */
  private async submit(): Promise<void> {
    const { queue, redis, epoch } = this.cluster;
    const lifo = this.resumed;
    const all = lifo ? [...this.outstanding].reverse() : [...this.outstanding];
    for (let from = 0; from < all.length; from += JOBS_A_CALL) {
      const some = all.slice(from, from + JOBS_A_CALL);
      const commands = redis.pipeline().srem(
        KEYS.stop,
        some.map(([id]) => id),
      );
      for (const [id, entry] of some) {
        const { checkpoint } = entry.job;
        entry.logLines = 0;
        if (!checkpoint) continue;
        commands.set(KEYS.checkpoint(id), JSON.stringify(checkpoint), 'EX', KEEP_SECONDS, 'NX');
      }
      await commands.exec();
      const keep = { age: KEEP_SECONDS };
      await queue.addBulk(
        some.map(([jobId, { job }]) => ({
          name: 'part',
          data: { version: APP_VERSION, order: job.order },
          opts: { jobId, lifo, removeOnComplete: keep, removeOnFail: keep, stackTraceLimit: 0 },
        })),
      );
    }
    await redis.set(KEYS.submitted(this.uid), '', 'EX', KEEP_SECONDS);
    this.submittedAt = epoch;
    this.firstSubmission = false;
    this.problem = undefined;
  }

  private async look(): Promise<void> {
    const own = await this.cluster.jobIds(this.uid, STATES.taken);
    for (let from = 0; from < own.length; from += JOBS_A_CALL) {
      await Promise.all(own.slice(from, from + JOBS_A_CALL).map((id) => this.lookAt(id)));
    }
  }

  private async lookAt(id: string): Promise<void> {
    if (this.ended) return;
    const entry = this.outstanding.get(id);
    // Not outstanding: a second copy of a stored result, or a part of a task that has failed.
    if (!entry) return void (await this.cluster.recall([id]));
    const queued = await this.cluster.queue.getJob(id).catch((error) => {
      if (error instanceof SyntaxError) return 'unreadable' as const;
      throw error;
    });
    if (queued === undefined) return;
    if (queued === 'unreadable') {
      if (this.outstanding.has(id)) this.listener.failed(entry.job, 'The queued job is malformed.');
      return;
    }
    await this.passOnProgress(id, entry, queued);
    if (!queued.finishedOn || !this.outstanding.has(id)) return;
    if (queued.failedReason === STOPPED) {
      // If this is not the run that stopped it, the job goes back into the queue.
      this.submittedAt = undefined;
    } else if (this.passOnEnd(entry.job, queued)) {
      this.outstanding.delete(id);
    } else {
      return;
    }
    await this.cluster.remove(id);
  }

  private async passOnProgress(id: string, entry: Outstanding, queued: Job): Promise<void> {
    const progress = progressSchema.safeParse(queued.progress).data;
    if (!progress) return;
    const before = entry.progress?.attempt === progress.attempt ? entry.progress : undefined;
    const { logs } = await this.cluster.queue.getJobLogs(id, entry.logLines);
    const saved = progress.checkpoints > (before?.checkpoints ?? 0) && queued.returnvalue == null;
    const checkpoint = saved ? await readCheckpoint(this.cluster.redis, id) : undefined;
    if (!this.outstanding.has(id)) return;
    entry.progress = progress;
    entry.logLines += logs.length;
    if (!before) this.listener.started(entry.job, progress.threads);
    if (logs.length > 0 || progress.fraction !== before?.fraction) {
      const losses = logs.flatMap((line) => parseJson(logLineSchema, line) ?? []);
      this.listener.report(entry.job, { type: 'progress', fraction: progress.fraction, losses });
    }
    if (checkpoint) this.listener.report(entry.job, { type: 'checkpoint', checkpoint });
  }

  /** False when the result could not be stored, and must stay in the queue. */
  private passOnEnd(job: PartJob, queued: Job): boolean {
    const output = savedSchema.safeParse(queued.returnvalue).data;
    if (output) return this.listener.done(job, output);
    this.listener.failed(
      job,
      queued.failedReason?.slice(0, 2_000) || 'A worker sent a malformed result.',
    );
    return true;
  }

  /** Collects what is ready, then takes the rest back, with the checkpoints of running parts. */
  private async recall(): Promise<void> {
    const { cluster, uid } = this;
    const ids = [...this.outstanding.keys(), ...this.dropped];
    // From here on no worker starts a part, so a job that is still queued has no result to lose.
    if (ids.length > 0) await cluster.redis.sadd(KEYS.stop, ids);
    const deadline = Date.now() + STOP_MS;
    for (;;) {
      const queued = await cluster.jobIds(uid, STATES.queued);
      await Promise.all(queued.map((id) => this.takeBack(id)));
      await this.look();
      const left = await cluster.jobIds(uid, STATES.all);
      if (this.ended || left.length === 0 || Date.now() > deadline) break;
      await sleep(POLL_MS / 2);
    }
    if (!this.ended) await cluster.redis.del(KEYS.submitted(uid));
  }

  /** A queued job has a checkpoint of its own when a worker has handed it back. */
  private async takeBack(id: string): Promise<void> {
    const checkpoint = await readCheckpoint(this.cluster.redis, id);
    if (this.ended) return;
    const job = this.outstanding.get(id)?.job;
    if (job && checkpoint && checkpoint.seconds > (job.checkpoint?.seconds ?? 0)) {
      this.listener.report(job, { type: 'checkpoint', checkpoint });
    }
    await this.cluster.remove(id);
  }
}
