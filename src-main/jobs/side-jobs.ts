import { ProcessPool } from './process-pool.ts';
import type { slowCalls } from './slow-calls.ts';
import type { Spawn } from './spawn.ts';

type Calls = typeof slowCalls;

/** Makes slow calls in job processes of their own, so that they never wait for a run. */
export class SideJobs {
  private readonly pool: ProcessPool;
  /** Calls of one name go in turn, which bounds the processes that a dragged slider can start. */
  private readonly turns = new Map<keyof Calls, Promise<unknown>>();
  private closed = false;

  constructor(spawn: Spawn) {
    this.pool = new ProcessPool(spawn);
  }

  call<Name extends keyof Calls>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    const answer = (this.turns.get(name) ?? Promise.resolve()).then(() => {
      if (this.closed) throw new Error('The workbench is closing.');
      return this.pool.use((job) => job.ask({ type: 'call', name, args }));
    });
    this.turns.set(
      name,
      answer.then(
        () => undefined,
        () => undefined,
      ),
    );
    return answer as Promise<Awaited<ReturnType<Calls[Name]>>>;
  }

  close(): Promise<void> {
    this.closed = true;
    return this.pool.close();
  }
}
