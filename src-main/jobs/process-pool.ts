import { JobProcess } from './job-process.ts';
import type { Spawn } from './spawn.ts';

const IDLE_MS = 60_000;

/** Keeps job processes warm between requests, since starting one costs more than a small task. */
export class ProcessPool {
  private readonly spawn: Spawn;
  private readonly all = new Set<JobProcess>();
  private readonly idle = new Map<JobProcess, NodeJS.Timeout>();

  constructor(spawn: Spawn) {
    this.spawn = spawn;
  }

  /** Lends `work` a process of its own. */
  async use<T>(work: (job: JobProcess) => Promise<T>): Promise<T> {
    const job = this.take();
    try {
      return await work(job);
    } finally {
      if (job.usable) this.idle.set(job, setTimeout(() => void job.kill(), IDLE_MS).unref());
      else void job.kill();
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.all].map((job) => job.kill()));
  }

  private take(): JobProcess {
    for (const [job, timer] of this.idle) {
      clearTimeout(timer);
      this.idle.delete(job);
      if (job.usable) return job;
    }
    const job = new JobProcess(this.spawn);
    this.all.add(job);
    void job.exited.then(() => {
      clearTimeout(this.idle.get(job));
      this.idle.delete(job);
      this.all.delete(job);
    });
    return job;
  }
}
