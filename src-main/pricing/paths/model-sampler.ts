import { isNote } from '../../../src-shared/finance/products.ts';
import { Adjoint } from './adjoint.ts';
import { spanOf, type ChunkPlan } from './chunks.ts';
import { PathEngine, type PathSetup } from './engine.ts';
import { gammasOf, type Gammas } from './gammas.ts';
import { geometricControl, type PathControl } from './geometric-control.ts';
import { pathLoops, type WalkJob } from './loops.ts';
import type { Moments } from './moments.ts';
import { EXERCISED } from './option-payments.ts';
import { PathSlopes } from './path-slopes.ts';
import { blankSums, PASSES, passPaths, type Depth, type PathSums } from './path-sums.ts';
import type { Payments, Span, StopRule } from './payments.ts';
import type { ChunkSampler } from './threads.ts';

export interface ModelSimulation extends PathSetup {
  kind: 'model';
  plan: ChunkPlan & { antithetic: boolean; controlVariate: boolean };
  seed: number;
  depth: Depth;
}

/** Sums any contract's payments and their derivatives, on paths of any model. */
export class ModelSampler implements ChunkSampler {
  private readonly simulation: ModelSimulation;
  private readonly engine: PathEngine;
  private readonly payments: Payments;
  private readonly sums: PathSums;
  private readonly slopes: PathSlopes;
  private readonly gammas: Gammas;
  private readonly coarse?: WalkJob;
  private readonly adjoint?: Adjoint;
  private readonly control?: PathControl;

  constructor(simulation: ModelSimulation, ruleFor?: (engine: PathEngine) => StopRule | undefined) {
    const { problem, plan, depth } = simulation;
    const engine = new PathEngine({ ...simulation, mostPaths: plan.groupSamples });
    const { model, dates, steps, walk } = engine;
    this.simulation = simulation;
    this.engine = engine;
    this.payments = engine.payments(ruleFor?.(engine));
    this.sums = blankSums(model, dates, depth);
    this.slopes = new PathSlopes(this.payments, walk);
    this.gammas = gammasOf(engine, this.slopes);
    if (steps.coarse.length > 0) this.coarse = engine.walkOf(steps.coarse).job;
    if (depth !== 'greeks') this.adjoint = new Adjoint(model, walk);
    if (plan.controlVariate) this.control = geometricControl(problem.option, model, engine.paths);
  }

  sample(chunk: number): Moments {
    const { engine, sums } = this;
    const { plan, seed } = this.simulation;
    const { group, start, count } = spanOf(plan, chunk);
    const { paths, assets } = engine.motions.job;
    const ends = passPaths(plan.groupSamples, assets, this.gammas.isScored).map((joining) =>
      Math.min(plan.firstSample + joining, start + count),
    );
    sums.all.fill(0);
    for (let first = start - (start % paths); first < start + count; first += paths) {
      const spans = ends.map((end): Span => [
        Math.max(start - first, 0),
        Math.min(end - first, paths),
      ]);
      engine.motions.draw(seed, group, first);
      this.addBlock(spans);
      if (!plan.antithetic) continue;
      engine.motions.mirror();
      this.addBlock(spans);
    }
    if (sums.counts[PASSES.slopes] > 0) this.adjoint?.drain(sums);
    const followed = sums.counts[PASSES.price];
    const means = Array.from(sums.all, (total) => total / followed);
    const exercised = isNote(engine.problem.option) ? followed : sums.tally[EXERCISED];
    return { count, exercised, means, squares: means.map(() => 0), products: [] };
  }

  private addBlock(spans: Span[]): void {
    const { sums, coarse, control, adjoint, payments, slopes } = this;
    const { job } = this.engine.walk;
    const [all, sloped, bent, paired, halved] = spans.map(([from, to], pass): Span | undefined => {
      sums.counts[pass] += Math.max(to - from, 0);
      return to > from ? [from, to] : undefined;
    });
    pathLoops().walkPaths(sloped && adjoint ? adjoint.job : job);
    sums.price[0] += payments.pay(job.levels, all!, sums.tally);
    if (control) sums.price[0] -= control(job.logs, all!);
    if (!sloped) return;
    slopes.find(job, sloped, sums.first);
    adjoint?.add(slopes, sums, paired);
    if (bent) this.gammas.add(bent, sums.second);
    if (!coarse || !halved) return;
    pathLoops().walkPaths(coarse);
    // The gap in the price is taken from the slopes at both ends. A plain difference would be far
    // noisier, as a few paths fall on the other side of a barrier or of a choice.
    for (const walked of [job, coarse]) {
      slopes.find(walked, halved, sums.stepGaps.subarray(1), walked === job ? 1 : -1);
      sums.stepGaps[0] += slopes.riseBetween(coarse, job) / 2;
    }
  }
}
