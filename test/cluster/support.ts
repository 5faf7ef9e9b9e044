import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { describe, onTestFinished } from 'vitest';
import { QUEUE } from '../../src-main/jobs/cluster/protocol.ts';
import { parseRedisUrl } from '../../src-main/jobs/cluster/redis-url.ts';
import { ClusterWorker } from '../../src-main/jobs/cluster/worker.ts';
import { freePort, hasRedis, startRedis } from '../support/redis-server.ts';
import { scratch } from '../support/workbench.ts';

const skipped = !hasRedis && !(process.env.CI && process.platform === 'linux');
if (skipped) process.stderr.write('Skipping the cluster tests: redis-server is not installed.\n');

export const describeWithRedis = describe.skipIf(skipped);

export async function testRedis(port?: number, args?: string[]) {
  const server = await startRedis(scratch().folder, port ?? (await freePort()), args);
  onTestFinished(() => server.kill());
  return server;
}

/** A worker in this process, with real job processes. */
export async function testWorker(url: string) {
  const log: string[] = [];
  const options = {
    threads: 1,
    parts: 1,
    leaseSeconds: 3,
    log: (line: string) => void log.push(line),
  };
  const worker = await ClusterWorker.start(parseRedisUrl(url), options);
  let closed: Promise<void> | undefined;
  const close = () => (closed ??= worker.close());
  onTestFinished(close);
  return { log, close, lines: (start: string) => log.filter((line) => line.startsWith(start)) };
}

/** A third party's view of the queue. */
export function testQueue(url: string) {
  const redis = new Redis(url, { maxRetriesPerRequest: null });
  const queue = new Queue(QUEUE.name, { connection: redis, prefix: QUEUE.prefix });
  onTestFinished(() => queue.close().then(() => redis.disconnect()));
  const jobCount = () =>
    queue.getJobCountByTypes('waiting', 'active', 'delayed', 'completed', 'failed');
  return { redis, queue, jobCount };
}
