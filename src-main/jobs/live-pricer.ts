import type { Effort, LivePrice } from '../../src-shared/api/ticket.ts';
import type { Solve } from '../../src-shared/experiment/experiment.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import type { Cores } from '../pricing/live/live-price.ts';
import { JobProcess, Stopped } from './job-process.ts';
import type { Spawn } from './spawn.ts';

/** An instant price that is stale and has run this long costs more to wait for than a new process. */
const PATIENCE_MS = 1_000;

/** One job process that stays warm, and answers only the latest request. */
class Lane {
  private readonly spawn: Spawn;
  private readonly patienceMs: number;
  private process?: JobProcess;
  /** The process that has answered before, and so is not merely slow to start. */
  private warm?: JobProcess;
  private turn: Promise<unknown> = Promise.resolve();
  private latest = 0;
  private isBusy = false;
  private impatience?: NodeJS.Timeout;

  constructor(spawn: Spawn, patienceMs: number) {
    this.spawn = spawn;
    this.patienceMs = patienceMs;
  }

  ask(args: unknown[]): Promise<LivePrice | null> {
    this.drop();
    const own = this.latest;
    const answer = this.turn.then(() => (own === this.latest ? this.perform(args) : null));
    this.turn = answer.catch(() => undefined);
    return answer;
  }

  /** Makes every request so far stale. */
  drop(): void {
    this.latest++;
    const { process, patienceMs } = this;
    if (!this.isBusy || (patienceMs > 0 && process !== this.warm)) return;
    this.impatience ??= setTimeout(() => void process?.kill(), patienceMs);
  }

  async close(): Promise<void> {
    this.latest++;
    await this.process?.kill();
  }

  private async perform(args: unknown[]): Promise<LivePrice | null> {
    if (!this.process?.usable) {
      void this.process?.kill();
      this.process = new JobProcess(this.spawn);
    }
    this.isBusy = true;
    try {
      return (await this.process.ask({ type: 'call', name: 'livePrice', args })) as LivePrice;
    } catch (error) {
      if (error instanceof Stopped) return null;
      throw error;
    } finally {
      clearTimeout(this.impatience);
      this.impatience = undefined;
      this.isBusy = false;
      this.warm = this.process;
    }
  }
}

/** Prices a ticket as it is typed. Slow work has a process of its own, which a keystroke ends. */
export class LivePricer {
  private readonly instant: Lane;
  private readonly slow: Lane;

  constructor(spawn: Spawn) {
    this.instant = new Lane(spawn, PATIENCE_MS);
    this.slow = new Lane(spawn, 0);
  }

  price(problem: Problem, effort: Effort, cores: Cores, solve?: Solve): Promise<LivePrice | null> {
    const args = [problem, effort, cores, ...(solve ? [solve] : [])];
    if (effort !== 'instant') return this.slow.ask(args);
    this.slow.drop();
    return this.instant.ask(args);
  }

  stop(): void {
    this.slow.drop();
  }

  async close(): Promise<void> {
    await Promise.all([this.instant.close(), this.slow.close()]);
  }
}
