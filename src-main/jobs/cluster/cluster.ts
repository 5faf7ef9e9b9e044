import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, type JobType } from 'bullmq';
import type { Redis } from 'ioredis';
import type { ClusterStatus } from '../../../src-shared/api/api.ts';
import type { Executor, PartJob, PartListener, Submission } from '../executor.ts';
import { APP_VERSION } from '../version.ts';
import { connect, explainRedisError, within } from './connection.ts';
import { KEYS, listWorkers, QUEUE, STATES, STOP_MS, STOP_POLL_MS } from './protocol.ts';
import type { RedisAddress } from './redis-url.ts';
import { RemoteRun } from './remote-run.ts';

const ANSWER_MS = 3_000;

/** The submitting side's connection to a cluster. BullMQ does the scheduling. */
export class Cluster implements Executor {
  readonly address: RedisAddress;
  readonly redis: Redis;
  readonly queue: Queue;
  /** Counts reconnections. After one, Redis may have restarted without some of its jobs. */
  epoch = 0;

  private constructor(address: RedisAddress, redis: Redis) {
    this.address = address;
    this.redis = redis.on('ready', () => this.epoch++);
    this.queue = new Queue(QUEUE.name, { connection: redis, prefix: QUEUE.prefix });
    // Each failure also reaches the call that met it, where it is explained.
    this.queue.on('error', () => undefined);
  }

  static async open(address: RedisAddress): Promise<Cluster> {
    const cluster = new Cluster(address, await connect(address, false));
    try {
      await within(ANSWER_MS, cluster.queue.waitUntilReady());
      return cluster;
    } catch (error) {
      await cluster.close();
      throw new Error(explainRedisError(address, error), { cause: error });
    }
  }

  submit(uid: string, jobs: PartJob[], listener: PartListener, resumed: boolean): Submission {
    return new RemoteRun(this, uid, jobs, listener, resumed);
  }

  async status(): Promise<ClusterStatus> {
    const url = this.address.shown;
    try {
      const workers = await within(ANSWER_MS, listWorkers(this.redis));
      if (workers.some(({ version }) => version === APP_VERSION)) return { url, workers };
      const problem =
        workers.length === 0
          ? `No workers are connected to ${url}. Start one with "sdbs worker --redis URL".`
          : `No worker at ${url} runs version ${APP_VERSION}, as this app does.`;
      return { url, workers, problem };
    } catch (error) {
      return { url, workers: [], problem: explainRedisError(this.address, error) };
    }
  }

  /** The ids of all of one run's jobs in these states, at one instant. */
  async jobIds(uid: string, states: readonly JobType[]): Promise<string[]> {
    // Without a range, BullMQ gives the first two of each state.
    const ids = await this.queue.getRanges([...states], 0, -1);
    return ids.filter((id) => id.startsWith(uid));
  }

  /** Takes jobs off the queue, and asks the workers that hold any to stop. Gives the ids of those. */
  async recall(jobIds: string[]): Promise<string[]> {
    if (jobIds.length === 0) return [];
    await this.redis.sadd(KEYS.stop, jobIds);
    const removed = await Promise.all(jobIds.map((id) => this.remove(id)));
    return jobIds.filter((_, i) => !removed[i]);
  }

  /** False while a worker holds the job. */
  async remove(jobId: string): Promise<boolean> {
    if ((await this.queue.remove(jobId)) === 0) return false;
    await this.redis.pipeline().srem(KEYS.stop, jobId).del(KEYS.checkpoint(jobId)).exec();
    return true;
  }

  /** Ends what is left of a run that no process is following. */
  async withdraw(uid: string): Promise<void> {
    try {
      let held = await this.recall(await this.jobIds(uid, STATES.all));
      const deadline = Date.now() + STOP_MS;
      while (held.length > 0 && Date.now() < deadline) {
        await sleep(STOP_POLL_MS);
        held = await this.recall(held);
      }
      await this.redis.del(KEYS.submitted(uid));
    } catch (error) {
      throw new Error(explainRedisError(this.address, error), { cause: error });
    }
  }

  async close(): Promise<void> {
    await within(ANSWER_MS, this.queue.close()).catch(() => undefined);
    this.redis.disconnect();
  }
}
