// The derivative of a block's payments in the vols and the correlation, by one sweep back along its
// paths. Where σ grows by the share g, y gains g∘dW − ((σ + σ′ + quantoDrift)·g + ½ dg/dy)·dt. The
// first term is the rise of ∫ g dy over the step's noise. So two histograms in y hold the derivative
// in every parameter at once.
import type { Model } from '../../models/model.ts';
import type { WalkJob } from './loops.ts';
import type { PathSums } from './path-sums.ts';
import type { Slopes, Span } from './payments.ts';
import type { Move, Stretch, Walk } from './walk.ts';

/** By node of one asset's stretch: the weights of ∫ g dy, and of the drift's term. */
interface Histograms {
  rises: Float64Array;
  stays: Float64Array;
}

export class Adjoint {
  /** The walk's job, with a trace. It must have run on the block. */
  readonly job: WalkJob & { trace: Float32Array };
  private readonly model: Model;
  private readonly walk: Walk;
  private readonly histograms = new Map<Stretch, Histograms[]>();
  /** The paths whose payments from this move on depend on the asset. They are few among many assets. */
  private readonly active: Int32Array;
  private count = 0;
  /** By path: the derivative of those payments in the start, and whether it is active. */
  private readonly carried: Float64Array;
  private readonly isActive: Uint8Array;
  /** By active path: the derivative in this move's y. */
  private readonly byY: Float64Array;

  constructor(model: Model, walk: Walk) {
    const { moves, assets, paths } = walk.job;
    this.job = { ...walk.job, trace: new Float32Array(2 * moves * assets * paths) };
    this.model = model;
    this.walk = walk;
    this.active = new Int32Array(paths + 1);
    this.isActive = new Uint8Array(paths);
    this.carried = new Float64Array(paths);
    this.byY = new Float64Array(paths);
    for (const stretch of new Set(walk.moves.map((move) => move.stretch))) {
      const blanks = stretch.maps.map(({ xs }) => ({
        rises: xs.map(() => 0),
        stays: xs.map(() => 0),
      }));
      this.histograms.set(stretch, blanks);
    }
  }

  /** The paths of `paired` also count in the correlation risk, which costs more with each asset. */
  add({ byLevel, paid }: Slopes, sums: PathSums, paired?: Span): void {
    const { carried, byY, active, walk } = this;
    const { assets, paths, trace } = this.job;
    paid.forEach((amount, date) => (sums.paid[date] += amount));
    for (let i = 0; i < assets; i++) {
      carried.fill(0);
      this.isActive.fill(0);
      this.count = 0;
      for (let m = walk.moves.length - 1; m >= 0; m--) {
        const move = walk.moves[m];
        if (move.date >= 0) this.carry(move.date, i, byLevel, sums);
        const traced = 2 * (m * assets + i) * paths;
        for (let a = 0; a < this.count; a++)
          byY[a] = carried[active[a]] / trace[traced + paths + active[a]];
        this.deposit(move, i, traced);
        for (let j = 0; j < assets && paired && sums.mixed.length > 0; j++)
          sums.mixed[i * assets + j] +=
            this.withNoise(move, j, paired[1]) * move.stretch.maps[i].noise;
      }
    }
  }

  /** Adds the derivatives so far to each asset's parameters, and starts anew. */
  drain({ byVol }: PathSums): void {
    for (const [{ middle, maps }, all] of this.histograms) {
      all.forEach(({ rises, stays }, i) => {
        const { diffusion, quantoDrift } = this.model.assets[i];
        const { xs, vols, skews, step } = maps[i];
        if (!diffusion.hasSkew)
          diffusion.addGradient(middle, 0, rises[0] - (vols[0] + quantoDrift) * stays[0], byVol[i]);
        for (let j = xs.length - 1, above = 0; diffusion.hasSkew && j >= 0; above += rises[j--]) {
          const bySlope = ((stays[j - 1] ?? 0) - (stays[j + 1] ?? 0)) / (4 * step);
          const byShare =
            step * (above + rises[j] / 2) - stays[j] * (vols[j] + skews[j] + quantoDrift) - bySlope;
          if (Math.abs(byShare) > 1e-12)
            diffusion.addGradient(middle, xs[j], byShare / vols[j], byVol[i]);
        }
        rises.fill(0);
        stays.fill(0);
      });
    }
  }

  /** Takes in one date's slopes in an asset's level. */
  private carry(date: number, i: number, byLevel: Float32Array, sums: PathSums): void {
    const { carried, active, isActive } = this;
    const { assets, paths, levels, tangents } = this.job;
    const escrow = this.walk.escrows[date * assets + i];
    let byEscrow = 0, byX = 0, count = this.count; // prettier-ignore
    for (let p = 0, at = (date * assets + i) * paths; p < paths; p++, at++) {
      const slope = byLevel[at] * (levels[at] - escrow);
      const isNew = +(slope !== 0) & ~isActive[p];
      byEscrow += byLevel[at];
      byX += slope;
      carried[p] += slope * tangents[at];
      isActive[p] |= isNew;
      active[count] = p;
      count += isNew;
    }
    this.count = count;
    sums.byEscrow[date][i] += byEscrow;
    sums.byLogScale[date][i] += byX;
  }

  /** Over the paths before `end`: the derivative in y, times the rise of an asset's motion. */
  private withNoise({ from, to }: Move, asset: number, end = Infinity): number {
    const { byY, active, count } = this;
    const { assets, paths, motions } = this.job;
    const [before, after] = [(from * assets + asset) * paths, (to * assets + asset) * paths];
    let total = 0;
    for (let a = 0; a < count; a++) {
      if (active[a] < end)
        total += byY[a] * (motions[after + active[a]] - motions[before + active[a]]);
    }
    return total;
  }

  private deposit(move: Move, i: number, traced: number): void {
    const { byY, active, count } = this;
    const { assets, paths, motions, trace, cells } = this.job;
    const { from, to, years, stretch } = move;
    const { rises, stays } = this.histograms.get(stretch)![i];
    if (!this.model.assets[i].diffusion.hasSkew) {
      rises[0] += this.withNoise(move, i);
      for (let a = 0; a < count; a++) stays[0] += years * byY[a];
      return;
    }
    const { origin, step } = stretch.maps[i];
    const [before, after, density] = [
      (from * assets + i) * paths,
      (to * assets + i) * paths,
      1 / step,
    ];
    for (let a = 0; a < count; a++) {
      const p = active[a];
      for (let side = -1, y = trace[traced + p]; side <= 1; side += 2) {
        const free = (y - origin) * density;
        const place = free < 0 ? 0 : free < cells ? free : cells - 1e-6;
        const j = place | 0;
        const upper = byY[a] * (place - j);
        const lower = byY[a] - upper;
        rises[j] += side * lower;
        rises[j + 1] += side * upper;
        stays[j] += 0.5 * years * lower;
        stays[j + 1] += 0.5 * years * upper;
        y += motions[after + p] - motions[before + p];
      }
    }
  }
}
