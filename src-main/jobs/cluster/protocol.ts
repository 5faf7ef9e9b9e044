/** All that the two sides of a cluster write to Redis. Each checks what it reads. */
import type { Redis } from 'ioredis';
import { z } from 'zod';
import type { ClusterStatus } from '../../../src-shared/api/api.ts';
import { lossPointSchema } from '../../../src-shared/finance/results-schema.ts';
import type { PartJob } from '../executor.ts';
import type { Saved } from '../messages.ts';

export const QUEUE = { name: 'parts', prefix: 'sdbs' } as const;

const QUEUED = ['waiting', 'delayed'] as const;
const TAKEN = ['active', 'completed', 'failed'] as const;
export const STATES = { queued: QUEUED, taken: TAKEN, all: [...QUEUED, ...TAKEN] };

/** How often a worker looks for a request to stop, and how long its owner waits for it to obey. */
export const STOP_POLL_MS = 100;
export const STOP_MS = 2_000;

/** How long Redis keeps what nobody has collected. */
export const KEEP_SECONDS = 90 * 86_400;

/** The reason that a job fails with when its owner asked for it to stop. */
export const STOPPED = 'Stopped on request.';

export const KEYS = {
  /** A set of the ids of jobs that their workers should stop. */
  stop: 'sdbs:stop',
  /** A set of worker ids, each with a key of its own that expires unless the worker renews it. */
  workers: 'sdbs:workers',
  worker: (id: string): string => `sdbs:worker:${id}`,
  checkpoint: (jobId: string): string => `sdbs:checkpoint:${jobId}`,
  /** Present once a run's jobs are in the queue. Without it, Redis has lost them. */
  submitted: (uid: string): string => `sdbs:submitted:${uid}`,
};

/** The same on every submission, so that BullMQ drops a job that it already has. */
export const jobIdOf = (uid: string, job: PartJob): string =>
  `${uid}_${job.task}_${job.order.part}`;

/** `order` is checked only by a worker of the same version, as its shape may differ in another. */
export const jobDataSchema = z.object({ version: z.string().max(100), order: z.unknown() });

export const savedSchema = z.object({ json: z.string(), seconds: z.number().min(0) });

export const progressSchema = z.object({
  /** Changes when a worker takes the job over. */
  attempt: z.string(),
  threads: z.int().min(1),
  fraction: z.number(),
  /** How many checkpoints this attempt has saved. */
  checkpoints: z.int(),
});
export type JobProgress = z.infer<typeof progressSchema>;

/** Each line of a job's log holds some loss points. */
export const logLineSchema = z.array(lossPointSchema);

const workerSchema = z.object({
  name: z.string().max(300),
  version: z.string().max(100),
  engine: z.string().max(100),
  threads: z.int().min(1),
});
export type WorkerInfo = ClusterStatus['workers'][number];

/** Undefined when the text is absent, not JSON, or not what the schema describes. */
export function parseJson<T>(schema: z.ZodType<T>, text: string | null): T | undefined {
  try {
    return text === null ? undefined : schema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

export async function readCheckpoint(redis: Redis, jobId: string): Promise<Saved | undefined> {
  return parseJson(savedSchema, await redis.get(KEYS.checkpoint(jobId)));
}

export async function listWorkers(redis: Redis): Promise<WorkerInfo[]> {
  const ids = await redis.smembers(KEYS.workers);
  if (ids.length === 0) return [];
  const texts = await redis.mget(ids.map(KEYS.worker));
  const gone = ids.filter((_, i) => texts[i] === null);
  if (gone.length > 0) await redis.srem(KEYS.workers, gone);
  return texts
    .flatMap((text) => parseJson(workerSchema, text) ?? [])
    .sort((a, b) => a.name.localeCompare(b.name));
}
