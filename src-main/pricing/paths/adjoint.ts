// The derivative of a block's payments in the vols and the correlation, by one sweep back along its
// paths. Where σ grows by the share g, y gains g∘dW − ((σ + σ′ + quantoDrift)·g + ½ dg/dy)·dt. The
// first term is the rise of ∫ g dy over the step's noise. So two histograms in y hold the derivative
// in every parameter at once.
import { Lamperti } from '../../models/lamperti.ts';
import type { Model } from '../../models/model.ts';
import type { WalkJob } from './loops.ts';
import { Walk, type Move, type Stretch } from './walk.ts';

/** By node of one asset's stretch: the weights of ∫ g dy, and of the drift's term. */
interface Histograms {
  rises: Float64Array;
  stays: Float64Array;
}

export class Adjoint {
  readonly job: WalkJob & { trace: Float32Array };
  private readonly model: Model;
  private readonly moves: Move[];
  private readonly histograms = new Map<Stretch, Histograms[]>();
  /** By path: the derivative in the start, of the payments from this move on. */
  private readonly carried: Float64Array;
  /** By path: the derivative in this move's y. */
  private readonly byY: Float64Array;

  constructor(model: Model, walk: Walk) {
    this.job = walk.traced();
    this.model = model;
    this.moves = walk.moves;
    this.carried = new Float64Array(this.job.paths);
    this.byY = new Float64Array(this.job.paths);
    const blank = ({ xs }: Lamperti): Histograms => ({
      rises: xs.map(() => 0),
      stays: xs.map(() => 0),
    });
    for (const stretch of new Set(walk.moves.map((move) => move.stretch))) {
      this.histograms.set(stretch, stretch.maps.map(blank));
    }
  }

  /** `byX` is [date][asset][path]. `mixed` gains, at [i][j], the derivative as motion j is added to i. */
  add(byX: Float32Array, mixed: Float64Array): void {
    const { carried, byY } = this;
    const { assets, paths, motions, tangents, trace } = this.job;
    for (let i = 0; i < assets; i++) {
      carried.fill(0);
      for (let m = this.moves.length - 1; m >= 0; m--) {
        const { from, to, date, stretch } = this.moves[m];
        const row = (date * assets + i) * paths;
        for (let p = 0; p < paths && date >= 0; p++) carried[p] += byX[row + p] * tangents[row + p];
        const traced = 2 * (m * assets + i) * paths;
        for (let p = 0; p < paths; p++) byY[p] = carried[p] / trace[traced + paths + p];
        for (let j = 0; j < assets; j++) {
          const [before, after] = [(from * assets + j) * paths, (to * assets + j) * paths];
          let total = 0;
          for (let p = 0; p < paths; p++)
            total += byY[p] * (motions[after + p] - motions[before + p]);
          mixed[i * assets + j] += total * stretch.maps[i].noise;
          if (j === i) this.deposit(this.moves[m], i, traced, total);
        }
      }
    }
  }

  /** Adds the derivatives so far to one asset's parameters, and starts anew. */
  drain(asset: number, gradient: Float64Array): void {
    const { diffusion, quantoDrift } = this.model.assets[asset];
    for (const [{ middle, maps }, all] of this.histograms) {
      const { rises, stays } = all[asset];
      const { xs, vols, skews, step } = maps[asset];
      if (!diffusion.hasSkew) {
        diffusion.addGradient(middle, 0, rises[0] - (vols[0] + quantoDrift) * stays[0], gradient);
      }
      for (let j = xs.length - 1, above = 0; diffusion.hasSkew && j >= 0; above += rises[j--]) {
        const bySlope = ((stays[j - 1] ?? 0) - (stays[j + 1] ?? 0)) / (4 * step);
        const byShare =
          step * (above + rises[j] / 2) - stays[j] * (vols[j] + skews[j] + quantoDrift) - bySlope;
        if (Math.abs(byShare) > 1e-12)
          diffusion.addGradient(middle, xs[j], byShare / vols[j], gradient);
      }
      rises.fill(0);
      stays.fill(0);
    }
  }

  /** `withNoise` is the sum over the paths of the derivative in y times the move's noise. */
  private deposit(
    { from, to, years, stretch }: Move,
    i: number,
    traced: number,
    withNoise: number,
  ): void {
    const { byY } = this;
    const { assets, paths, motions, trace, cells } = this.job;
    const { rises, stays } = this.histograms.get(stretch)![i];
    if (!this.model.assets[i].diffusion.hasSkew) {
      rises[0] += withNoise;
      for (let p = 0; p < paths; p++) stays[0] += years * byY[p];
      return;
    }
    const { origin, step } = stretch.maps[i];
    const [before, after] = [(from * assets + i) * paths, (to * assets + i) * paths];
    for (let p = 0; p < paths; p++) {
      if (byY[p] === 0) continue;
      for (let side = -1, y = trace[traced + p]; side <= 1; side += 2) {
        const place = Math.min(Math.max((y - origin) / step, 0), cells - 1e-6);
        const j = place | 0;
        const upper = byY[p] * (place - j);
        const lower = byY[p] - upper;
        rises[j] += side * lower;
        rises[j + 1] += side * upper;
        stays[j] += 0.5 * years * lower;
        stays[j + 1] += 0.5 * years * upper;
        y += motions[after + p] - motions[before + p];
      }
    }
  }
}
