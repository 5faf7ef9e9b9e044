import type { JobProcess } from './job-process.ts';
import type { networkCalls } from './network-calls.ts';
import { ProcessPool } from './process-pool.ts';
import type { slowCalls } from './slow-calls.ts';
import type { Spawn } from './spawn.ts';

type Calls = typeof slowCalls;
type NetworkCalls = typeof networkCalls;

/** Makes slow calls in job processes of their own, so that they never wait for a run. */
export class SideJobs {
  private readonly pool: ProcessPool;
  /** Calls of one name go in turn, which bounds the processes that a dragged slider can start. */
  private readonly turns = new Map<string, Promise<unknown>>();
  /** The network that each process holds, as JSON. */
  private readonly loaded = new WeakMap<JobProcess, string>();
  private closed = false;

  constructor(spawn: Spawn) {
    this.pool = new ProcessPool(spawn);
  }

  call<Name extends keyof Calls>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    const answer = this.inTurn(name, (job) => job.ask({ type: 'call', name, args }));
    return answer as Promise<Awaited<ReturnType<Calls[Name]>>>;
  }

  /** Makes one call for each list of arguments, on `lanes` processes at once. The first fault ends it. */
  async spread<Name extends keyof Calls>(
    name: Name,
    calls: Parameters<Calls[Name]>[],
    lanes: number,
  ): Promise<unknown[]> {
    const answers: unknown[] = [];
    const waiting = [...calls.entries()].reverse();
    const work = async (_: unknown, lane: number): Promise<void> => {
      for (let next; (next = waiting.pop());) {
        const [place, args] = next;
        answers[place] = await this.inTurn(`${name} ${lane}`, (job) =>
          job.ask({ type: 'call', name, args }),
        );
      }
    };
    await Promise.all(Array.from({ length: lanes }, work)).finally(() => (waiting.length = 0));
    return answers;
  }

  /** Asks about a network, given as JSON. A process that holds it already is not sent it again. */
  askNetwork<Name extends keyof NetworkCalls>(
    name: Name,
    json: string,
    request: Parameters<NetworkCalls[Name]>[1],
  ): Promise<Awaited<ReturnType<NetworkCalls[Name]>>> {
    // A quick quote must not wait for another's error bar.
    const line = 'errorBar' in request && request.errorBar ? 'errorBar' : name;
    const answer = this.inTurn(line, (job) => {
      const args = [this.loaded.get(job) === json ? null : json, name, request];
      this.loaded.set(job, json);
      return job.ask({ type: 'call', name: 'askNetwork' satisfies keyof Calls, args });
    });
    return answer as Promise<Awaited<ReturnType<NetworkCalls[Name]>>>;
  }

  close(): Promise<void> {
    this.closed = true;
    return this.pool.close();
  }

  private inTurn(line: string, work: (job: JobProcess) => Promise<unknown>): Promise<unknown> {
    const answer = (this.turns.get(line) ?? Promise.resolve()).then(() => {
      if (this.closed) throw new Error('The workbench is closing.');
      return this.pool.use(work);
    });
    const forget = (): void => undefined;
    this.turns.set(line, answer.then(forget, forget));
    return answer;
  }
}
