import { isNote } from '../../../src-shared/finance/products.ts';
import { fastExp } from '../../math/fast-exp.ts';
import { scale } from '../../math/vectors.ts';
import { Adjoint } from './adjoint.ts';
import { spanOf, type ChunkPlan } from './chunks.ts';
import { PathEngine, type PathSetup } from './engine.ts';
import { geometricControl, type PathControl } from './geometric-control.ts';
import { pathLoops, type WalkJob } from './loops.ts';
import type { Moments } from './moments.ts';
import { EXERCISED } from './option-payments.ts';
import { blankSums, PASSES, type PathSums } from './path-sums.ts';
import type { Payments, Slopes, Span, StopRule } from './payments.ts';
import type { ChunkSampler } from './threads.ts';

export interface ModelSimulation extends PathSetup {
  kind: 'model';
  plan: ChunkPlan & { antithetic: boolean; controlVariate: boolean };
  seed: number;
  /** `price` leaves out every Greek, and `risk` adds the adjoint. */
  depth: 'price' | 'greeks' | 'risk';
}

/** One path in so many joins a pass. The bends cost more with each asset. */
export const passShares = (assets: number): number[] => [1, 4, 8 + 8 * assets, 16];
/** Of each replicate, so that a short run's Greeks get all of its paths. */
const LEAST_PASS_PATHS = [Infinity, 1024, 256, 256];
/** Γ is the change in the paths' own Δ over this many deviations either way. */
const BUMP = { option: 0.2, note: 0.35 };

function bumpsOf({ problem, model, dates: { times } }: PathEngine): number[] {
  const horizon = Math.max(times[0], Math.min(times[times.length - 1], 1) / 12);
  return model.assets.map(({ diffusion: { vol, hasSkew, breaks } }) => {
    const years = hasSkew ? Math.min(horizon, breaks[0] ?? Infinity) : horizon;
    return (
      BUMP[isNote(problem.option) ? 'note' : 'option'] *
      Math.max(vol(0, 0) * Math.sqrt(years), 1e-3)
    );
  });
}

export class ModelSampler implements ChunkSampler {
  private readonly simulation: ModelSimulation;
  private readonly engine: PathEngine;
  private readonly payments: Payments;
  private readonly sums: PathSums;
  private readonly slopes: Slopes;
  private readonly bumped: WalkJob[];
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
    this.sums = blankSums(model, dates, depth === 'risk');
    this.slopes = { byLevel: walk.job.levels.slice(), paid: new Float64Array(dates.times.length) };
    this.bumped = [1, -1].map((side) => walk.startingAt(scale(bumpsOf(engine), side)));
    if (steps.coarse.length > 0) this.coarse = engine.walkOf(steps.coarse).job;
    if (depth === 'risk') this.adjoint = new Adjoint(model, walk);
    if (plan.controlVariate) this.control = geometricControl(problem.option, model, walk.job.paths);
  }

  sample(chunk: number): Moments {
    const { engine, sums } = this;
    const { plan, seed } = this.simulation;
    const { group, start, count } = spanOf(plan, chunk);
    const { paths, assets } = engine.motions.job;
    const ends = passShares(assets).map((share, pass) =>
      Math.min(
        plan.firstSample + Math.max(plan.groupSamples / share, LEAST_PASS_PATHS[pass]),
        start + count,
      ),
    );
    sums.all.fill(0);
    for (let first = start - (start % paths); first < start + count; first += paths) {
      const spans = ends.map((end): Span => [
        Math.max(start - first, 0),
        Math.min(Math.ceil(end) - first, paths),
      ]);
      engine.motions.draw(seed, group, first);
      this.addBlock(spans);
      if (!plan.antithetic) continue;
      engine.motions.mirror();
      this.addBlock(spans);
    }
    sums.byVol.forEach((gradient, i) => this.adjoint?.drain(i, gradient));
    const followed = sums.counts[PASSES.price];
    const means = Array.from(sums.all, (total) => total / followed);
    const exercised = isNote(engine.problem.option) ? followed : sums.tally[EXERCISED];
    return { count, exercised, means, squares: means.map(() => 0), products: [] };
  }

  private addBlock(spans: Span[]): void {
    const { sums, coarse, control, adjoint } = this;
    const { job } = this.engine.walk;
    const hasGreeks = this.simulation.depth !== 'price';
    const joins = (pass: number): boolean => {
      const [from, to] = spans[pass];
      sums.counts[pass] += Math.max(to - from, 0);
      return to > from;
    };
    const hasSlopes = hasGreeks && joins(PASSES.slopes);
    pathLoops().walkPaths(hasSlopes && adjoint ? adjoint.job : job);
    joins(PASSES.price);
    const [from, to] = spans[PASSES.price];
    sums.price[0] += this.paid(job, [from, to], sums.tally);
    for (let p = from; control && p < to; p++) sums.price[0] -= control(job.logs, p);
    if (hasSlopes) {
      this.addSlopes(job, spans[PASSES.slopes], 1, sums.first);
      if (adjoint) this.addRisk(adjoint);
    }
    if (hasGreeks && joins(PASSES.bends)) this.addBends(spans[PASSES.bends]);
    if (!coarse || !joins(PASSES.coarse)) return;
    pathLoops().walkPaths(coarse);
    for (const [walked, sign] of [
      [job, 1],
      [coarse, -1],
    ] as const) {
      sums.stepGaps[0] += sign * this.paid(walked, spans[PASSES.coarse], sums.tally.slice());
      if (hasGreeks) this.addSlopes(walked, spans[PASSES.coarse], sign, sums.stepGaps.subarray(1));
    }
  }

  private paid({ levels }: WalkJob, [from, to]: Span, tally: Float64Array): number {
    return this.payments.pay(levels, [from, to], tally);
  }

  /** Fills `slopes`, and adds the derivatives in today's x, times a factor, to `out`. */
  private addSlopes(job: WalkJob, [from, to]: Span, factor: number, out: Float64Array): void {
    const { slopes } = this;
    const { levels, logs, tangents, assets, paths } = job;
    const byLevel = slopes.byLevel.fill(0);
    slopes.paid.fill(0);
    this.payments.differentiate(levels, [from, to], slopes);
    const { scales } = this.engine.walk;
    for (let row = 0; row < scales.length; row++) {
      let total = 0;
      for (let at = row * paths + from; at < row * paths + to; at++) {
        if (byLevel[at] !== 0) total += byLevel[at] * fastExp(logs[at]) * tangents[at];
      }
      out[row % assets] += factor * scales[row] * total;
    }
  }

  /** It turns the slopes in the levels into those in x. */
  private addRisk(adjoint: Adjoint): void {
    const {
      sums,
      slopes: { byLevel, paid },
    } = this;
    const {
      scales,
      job: { logs, assets, paths },
    } = this.engine.walk;
    paid.forEach((amount, date) => (sums.paid[date] += amount));
    for (let row = 0; row < scales.length; row++) {
      let [byEscrow, byX] = [0, 0];
      for (let at = row * paths; at < (row + 1) * paths; at++) {
        if (byLevel[at] === 0) continue;
        byEscrow += byLevel[at];
        byX += byLevel[at] *= scales[row] * fastExp(logs[at]);
      }
      sums.byEscrow[Math.floor(row / assets)][row % assets] += byEscrow;
      sums.byLogScale[Math.floor(row / assets)][row % assets] += byX;
    }
    adjoint.add(byLevel, sums.mixed);
  }

  /** An asset's walk depends on no other's, so two more walks hold the bumps of all. */
  private addBends(span: Span): void {
    const { job } = this.engine.walk;
    const { assets, paths } = job;
    const swap = (bumped: WalkJob, asset: number): void => {
      for (const key of ['levels', 'logs', 'tangents'] as const) {
        const [one, other] = [job[key], bumped[key]];
        for (let row = asset * paths; row < one.length; row += assets * paths) {
          for (let at = row + span[0]; at < row + span[1]; at++) {
            const kept = one[at];
            one[at] = other[at];
            other[at] = kept;
          }
        }
      }
    };
    for (const bumped of this.bumped) {
      pathLoops().walkPaths(bumped);
      for (let j = 0; j < assets; j++) {
        swap(bumped, j);
        this.addSlopes(job, span, 0.5 / bumped.starts[j], this.sums.second.subarray(j * assets));
        swap(bumped, j);
      }
    }
  }
}
