import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { DelayedError, UnrecoverableError, WaitingError, Worker, type Job } from 'bullmq';
import type { Redis } from 'ioredis';
import { z } from 'zod';
import { describeError } from '../../../src-shared/input/describe-error.ts';
import {
  parseMethodSettings,
  parseProblem,
} from '../../../src-shared/experiment/experiment-schema.ts';
import { solveSchema } from '../../../src-shared/experiment/solve.ts';
import { RISK_MEASURES } from '../../../src-shared/finance/measures.ts';
import { workFor } from '../../pricing/price.ts';
import { addonProblem } from '../../network/engines/addon.ts';
import { Stopped, type JobProcess } from '../job-process.ts';
import type { PartOrder, Saved } from '../messages.ts';
import { ProcessPool } from '../process-pool.ts';
import { spawnNode } from '../spawn.ts';
import { APP_VERSION } from '../version.ts';
import { connect, explainRedisError, isRefusal, within } from './connection.ts';
import { jobDataSchema, KEYS, listWorkers, QUEUE } from './protocol.ts';
import { readCheckpoint, STOP_POLL_MS, STOPPED, type WorkerInfo } from './protocol.ts';
import type { RedisAddress } from './redis-url.ts';
import { Reporter } from './reporter.ts';

const REFUSED_DELAY_MS = 1_000;
const CLOSE_MS = 3_000;
/** A part that runs for days may outlive many workers. */
const MOST_TAKEOVERS = 1_000;

export interface WorkerOptions {
  threads: number;
  /** Parts at once. They share the threads. */
  parts: number;
  /** How long a silent worker keeps its parts before others may take them. */
  leaseSeconds: number;
  log(line: string): void;
}

const orderSchema = z.object({
  problem: z.unknown().transform(parseProblem),
  settings: z.unknown().transform((settings) => parseMethodSettings(settings, 'settings')),
  measures: z.array(z.enum(RISK_MEASURES)).optional(),
  solve: solveSchema.optional(),
  seed: z.int().min(0),
  part: z.int().min(0),
  cases: z.array(z.unknown().transform(parseProblem)).optional(),
});

/** Holds a queued order to the same rules and limits as an experiment file. */
function parseOrder(value: unknown): PartOrder {
  const order = orderSchema.safeParse(value).data;
  if (!order) throw new Error('it is not a part of a task');
  if (order.part >= workFor(order).partCount) throw new Error(`there is no part ${order.part}`);
  return order;
}

/** Takes parts from the queue and runs them in job processes, as a local run would. */
export class ClusterWorker {
  readonly info: WorkerInfo;
  private readonly id = randomUUID();
  private readonly redis: Redis;
  private readonly options: WorkerOptions;
  private readonly pool = new ProcessPool(spawnNode);
  private readonly running = new Map<string, JobProcess>();
  private readonly worker: Worker;
  private readonly heartbeat: NodeJS.Timeout;
  private closing = false;

  private constructor(address: RedisAddress, redis: Redis, options: WorkerOptions) {
    this.redis = redis;
    this.options = options;
    this.info = {
      name: `${hostname()}:${process.pid}`,
      version: APP_VERSION,
      engine: addonProblem() ? 'tensorflow' : 'native',
      threads: options.threads,
    };
    const lease = options.leaseSeconds * 1000;
    this.worker = new Worker(QUEUE.name, (job, token) => this.take(job, token), {
      connection: redis,
      prefix: QUEUE.prefix,
      concurrency: options.parts,
      lockDuration: lease,
      stalledInterval: lease / 2,
      maxStalledCount: MOST_TAKEOVERS,
      runRetryDelay: 1_000,
    });
    // A lost connection is logged once, below, and not for each command that met it.
    this.worker.on('error', (error) => {
      if (isRefusal(error)) options.log(explainRedisError(address, error));
    });
    this.worker.on('lockRenewalFailed', (ids) => {
      // Another worker has the part now, or Redis has forgotten it and will be sent it again.
      for (const id of ids) void this.running.get(id)?.kill();
    });
    let connected = true;
    redis.on('reconnecting', () => {
      const cause = new Error('the connection was lost');
      if (connected) options.log(`${explainRedisError(address, cause)} Trying again.`);
      connected = false;
    });
    redis.on('ready', () => {
      connected = true;
      options.log(`Connected to ${address.shown} again.`);
      void this.announce();
    });
    this.heartbeat = setInterval(() => void this.announce(), lease / 4);
  }

  static async start(address: RedisAddress, options: WorkerOptions): Promise<ClusterWorker> {
    const worker = new ClusterWorker(address, await connect(address, true), options);
    await worker.announce();
    return worker;
  }

  /** Checkpoints the running parts and hands them back to the queue. */
  async close(): Promise<void> {
    this.closing = true;
    clearInterval(this.heartbeat);
    const closed = this.worker.close();
    await Promise.all([...this.running.values()].map((job) => job.pause()));
    const leaving = Promise.all([closed, this.redis.del(KEYS.worker(this.id))]);
    await within(CLOSE_MS, leaving).catch(() => undefined);
    this.redis.disconnect();
    await this.pool.close();
  }

  private async announce(): Promise<void> {
    if (this.redis.status !== 'ready') return;
    const lease = Math.ceil(this.options.leaseSeconds * 1000);
    await this.redis
      .pipeline()
      .set(KEYS.worker(this.id), JSON.stringify(this.info), 'PX', lease)
      .sadd(KEYS.workers, this.id)
      .exec();
  }

  private async take(job: Job, token?: string): Promise<Saved> {
    const { log } = this.options;
    const data = jobDataSchema.safeParse(job.data).data;
    if (data && data.version !== APP_VERSION) return this.refuse(job, data.version, token);
    let order: PartOrder;
    try {
      order = parseOrder(data?.order);
    } catch (error) {
      const message = `A worker refused a malformed task: ${describeError(error).message}`;
      log(message);
      throw new UnrecoverableError(message);
    }
    const name = `${order.settings.method} (${job.id})`;
    try {
      const output = await this.run(job, order, name);
      log(`Finished ${name} in ${output.seconds.toFixed(2)} s.`);
      return output;
    } catch (error) {
      if (error instanceof Stopped && !(await this.redis.sismember(KEYS.stop, job.id!))) {
        log(`Handed back ${name}.`);
        await job.moveToWait(token);
        throw new WaitingError();
      }
      const message = error instanceof Stopped ? STOPPED : describeError(error).message;
      log(`Ended ${name}: ${message}`);
      throw new UnrecoverableError(message);
    }
  }

  /** Leaves the job to a worker of its version, or fails it when there is none. */
  private async refuse(job: Job, version: string, token?: string): Promise<never> {
    const message = `The worker ${this.info.name} runs version ${APP_VERSION}, and refused a task of version ${version}.`;
    this.options.log(message);
    if (!(await listWorkers(this.redis)).some((worker) => worker.version === version)) {
      throw new UnrecoverableError(`${message} Install one version everywhere, then resume.`);
    }
    await job.moveToDelayed(Date.now() + REFUSED_DELAY_MS, token);
    throw new DelayedError();
  }

  private async run(job: Job, order: PartOrder, name: string): Promise<Saved> {
    const id = job.id!;
    const share = Math.max(Math.floor(this.options.threads / this.options.parts), 1);
    const threads = workFor(order).threaded ? share : 1;
    const reporter = new Reporter(this.redis, job, threads);
    const [checkpoint, stopped] = await Promise.all([
      readCheckpoint(this.redis, id),
      this.redis.sismember(KEYS.stop, id),
    ]);
    if (stopped || this.closing) throw new Stopped();
    const from = checkpoint ? ` from its checkpoint at ${checkpoint.seconds.toFixed(1)} s` : '';
    this.options.log(`Started ${name}${from}.`);
    return this.pool.use(async (process) => {
      this.running.set(id, process);
      const watch = setInterval(() => void this.obeyStop(id, process), STOP_POLL_MS);
      try {
        const message = { type: 'part', order, threads, checkpoint } as const;
        return (await process.ask(message, (report) => reporter.add(report))) as Saved;
      } finally {
        clearInterval(watch);
        if (this.running.get(id) === process) this.running.delete(id);
        await reporter.flush();
      }
    });
  }

  private async obeyStop(id: string, process: JobProcess): Promise<void> {
    if (this.redis.status !== 'ready') return;
    const stop = await this.redis.sismember(KEYS.stop, id).catch(() => 0);
    if (stop && this.running.get(id) === process && process.usable) await process.pause();
  }
}
