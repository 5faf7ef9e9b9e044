import type { AppEvent, QueueEntry, RunEnd } from '../../src-shared/api/api.ts';
import { periodOf } from '../../src-shared/api/wording.ts';
import { describeError } from '../../src-shared/input/describe-error.ts';
import { assignmentsOf, type Assignment } from '../../src-shared/experiment/shared-training.ts';
import { isFinal, type Valuation } from '../../src-shared/finance/results.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { workFor, type Work } from '../pricing/price.ts';
import type { Outcome } from '../store/records.ts';
import type { Claim, SavedPart } from '../store/runs.ts';
import type { Store } from '../store/store.ts';
import type { Executor, PartJob, PartListener, StopMode, Submission } from './executor.ts';
import type { PartReport, Saved } from './messages.ts';
import { decodePart } from './part-json.ts';
import { Progress } from './progress.ts';

const SHOWN_TASKS = 50;

type SharedOutcome = Outcome & { cases?: Valuation[] };

interface OpenTask {
  definition: Assignment;
  partCount: number;
  /** The parts that had no output when the run began. */
  jobs: PartJob[];
  finished: Set<number>;
  /** Spent on the finished parts. */
  seconds: number;
  started: boolean;
  stage?: string;
}

/** One experiment, from its start or resumption to its end. It stores all that its parts report. */
export class Run {
  readonly id: number;
  readonly ended: Promise<RunEnd>;
  private readonly store: Store;
  private readonly claim: Claim;
  private readonly emit: (event: AppEvent) => void;
  private readonly name: string;
  private readonly open = new Map<number, OpenTask>();
  private readonly progress: Progress;
  private readonly submission: Submission;
  private readonly end = Promise.withResolvers<RunEnd>();
  private readonly startedAt = performance.now();
  private started = false;
  private stopping = false;
  private breakdown?: string;

  constructor(store: Store, claim: Claim, executor: Executor, emit: (event: AppEvent) => void) {
    this.id = claim.id;
    this.ended = this.end.promise;
    this.store = store;
    this.claim = claim;
    this.emit = emit;
    const { name, tasks, results } = store.records.get(claim.id);
    this.name = name;
    const saved = groupBy(store.runs.savedParts(claim.id), (part) => part.task);
    let finishedCost = 0;
    assignmentsOf(tasks).forEach((definition) => {
      const [task] = definition.members;
      const { status } = results[task];
      if (status === 'unsupported') return;
      const work = workOrFault(definition);
      if (typeof work === 'string') {
        if (!isFinal(status)) this.storeOutcomes(definition, { status: 'failed', message: work });
        return;
      }
      const cost = work.coreSeconds;
      if (isFinal(status)) {
        finishedCost += cost;
        return;
      }
      const open = openTask(definition, task, work, saved.get(task) ?? []);
      finishedCost += (cost * open.finished.size) / open.partCount;
      this.open.set(task, open);
    });
    const jobs = [...this.open.values()].flatMap((open) => open.jobs);
    this.progress = new Progress(jobs, finishedCost);
    this.submission = executor.submit(claim.uid, jobs, this.listener(), claim.resumed);
    if (this.open.size === 0) setImmediate(() => void this.stop('pause'));
  }

  /** With the time that this run needs once it has the cores. */
  entry(): QueueEntry {
    const cores = this.submission.cores();
    const notice = this.submission.notice();
    const { fraction, secondsLeft } = this.progress.estimate(cores);
    const running = this.progress.runningTasks().slice(0, SHOWN_TASKS);
    return {
      id: this.id,
      name: this.name,
      status: this.started ? 'running' : 'queued',
      fraction,
      secondsLeft: notice === undefined ? secondsLeft : null,
      running: running.map((task) => {
        const { definition, jobs, partCount, stage } = this.open.get(task)!;
        const estimate = this.progress.estimate(cores, jobs);
        return {
          id: this.id,
          task,
          case: definition.case,
          label: definition.label,
          fraction: 1 - ((1 - estimate.fraction) * jobs.length) / partCount,
          secondsLeft: estimate.secondsLeft,
          ...(stage && { stage }),
        };
      }),
      ...(notice !== undefined && { notice }),
    };
  }

  async stop(mode: StopMode): Promise<RunEnd> {
    if (this.stopping) return this.ended;
    this.stopping = true;
    await this.submission.stop(mode);
    let status: RunEnd['status'] = 'interrupted';
    this.guard(() => {
      status = this.store.runs.release(this.claim, mode === 'cancel' ? 'cancelled' : 'interrupted');
    });
    const seconds = (performance.now() - this.startedAt) / 1000;
    this.end.resolve({ id: this.id, name: this.name, status, seconds, message: this.breakdown });
    return this.ended;
  }

  /** When the store fails, the run ends as interrupted and can resume from what was stored. */
  private guard(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      this.breakdown ??= describeError(error).message;
      queueMicrotask(() => void this.stop('quit'));
      return false;
    }
  }

  private listener(): PartListener {
    const whileOpen = (job: PartJob, work: (open: OpenTask) => void): boolean => {
      const open = this.open.get(job.task);
      return !open || open.finished.has(job.order.part) || this.guard(() => work(open));
    };
    return {
      started: (job, threads) => whileOpen(job, (open) => this.partStarted(job, open, threads)),
      report: (job, report) => whileOpen(job, () => this.partReported(job, report)),
      done: (job, output) => whileOpen(job, (open) => this.partDone(job, open, output)),
      failed: (job, message) =>
        whileOpen(job, () => this.finishTask(job.task, { status: 'failed', message })),
    };
  }

  private partStarted(job: PartJob, open: OpenTask, threads: number): void {
    this.progress.start(job, threads);
    if (open.started) return;
    this.store.runs.startTask({ id: this.id, task: job.task });
    this.started = open.started = true;
    this.emit({ type: 'changed', id: this.id });
  }

  private partReported(job: PartJob, report: PartReport): void {
    const ref = { id: this.id, task: job.task };
    if (report.type === 'checkpoint') {
      job.checkpoint = report.checkpoint;
      this.savePart(job, report.checkpoint, 'checkpoint');
      return;
    }
    this.progress.advance(job, report.fraction);
    if (report.losses.length === 0) return;
    this.open.get(job.task)!.stage = periodOf(report.losses.at(-1));
    this.store.records.addLosses(ref, report.losses);
    this.emit({ type: 'losses', ...ref, points: report.losses });
  }

  private partDone(job: PartJob, open: OpenTask, output: Saved): void {
    job.checkpoint = undefined;
    this.progress.finish(job, output.seconds);
    // The last output is stored only as the result, so an open task always has a part to run.
    if (open.finished.size + 1 === open.partCount) {
      this.finishTask(job.task, this.combine(job, open, output));
      return;
    }
    this.savePart(job, output, 'output');
    open.finished.add(job.order.part);
    open.seconds += output.seconds;
  }

  private combine(job: PartJob, open: OpenTask, output: Saved): SharedOutcome {
    const ref = { id: this.id, task: job.task };
    const outputs = this.store.runs.outputs(ref);
    outputs.splice(job.order.part, 0, output.json);
    const seconds = open.seconds + output.seconds;
    try {
      return {
        status: 'done',
        seconds,
        ...workFor(open.definition).combine(outputs.map(decodePart)),
      };
    } catch (error) {
      // Any of the parts may be the bad one, so another try starts afresh.
      this.store.runs.forgetParts(ref);
      return { status: 'failed', seconds, message: describeError(error).message };
    }
  }

  private savePart(job: PartJob, { json, seconds }: Saved, kind: 'checkpoint' | 'output'): void {
    const part = { task: job.task, part: job.order.part, seconds, checkpoint: null, output: null };
    this.store.runs.savePart(this.id, { ...part, [kind]: json });
  }

  /** Tasks that share a training end together, and each bears an equal share of its time. */
  private storeOutcomes(
    { members }: Assignment,
    { cases, network, ...outcome }: SharedOutcome,
  ): void {
    this.store.db.write(() =>
      members.forEach((task, m) =>
        this.store.runs.finishTask(
          { id: this.id, task },
          {
            ...outcome,
            ...(cases && { valuation: cases[m] }),
            ...(outcome.seconds !== undefined && { seconds: outcome.seconds / members.length }),
            ...(m === 0 && { network }),
          },
        ),
      ),
    );
  }

  private finishTask(task: number, outcome: SharedOutcome): void {
    this.storeOutcomes(this.open.get(task)!.definition, outcome);
    for (const job of this.open.get(task)!.jobs) this.progress.finish(job);
    this.open.delete(task);
    if (outcome.status === 'failed') this.submission.drop(task);
    this.emit({ type: 'changed', id: this.id });
    if (this.open.size === 0) queueMicrotask(() => void this.stop('pause'));
  }
}

/** An imported task was never checked against its method, and fails alone if it cannot run. */
function workOrFault(definition: Assignment): Work | string {
  try {
    return workFor(definition);
  } catch (error) {
    return describeError(error).message;
  }
}

function openTask(definition: Assignment, task: number, work: Work, saved: SavedPart[]): OpenTask {
  const { problem, settings, measures, solve, seed, cases } = definition;
  const { partCount, coreSeconds, threaded } = work;
  const savedByPart = new Map(saved.map((row) => [row.part, row]));
  const open: OpenTask = {
    definition,
    partCount,
    jobs: [],
    finished: new Set(),
    seconds: 0,
    started: false,
  };
  for (let part = 0; part < partCount; part++) {
    const row = savedByPart.get(part);
    if (row?.output != null) {
      open.finished.add(part);
      open.seconds += row.seconds;
      continue;
    }
    open.jobs.push({
      task,
      order: {
        problem,
        settings,
        ...(measures && { measures }),
        ...(solve && { solve }),
        seed,
        part,
        ...(cases && { cases }),
      },
      coreSeconds: coreSeconds / partCount,
      threaded,
      checkpoint: row?.checkpoint ? { json: row.checkpoint, seconds: row.seconds } : undefined,
    });
  }
  return open;
}
