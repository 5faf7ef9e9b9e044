import type { WalkJob } from './loops.ts';
import type { Payments, Slopes, Span } from './payments.ts';
import type { Walk } from './walk.ts';

/** The derivatives of each path's payments, in its levels and from those in today's x. */
export class PathSlopes implements Slopes {
  readonly byLevel: Float32Array;
  readonly paid: Float64Array;
  /** [asset][path] */
  readonly today: Float64Array;
  private readonly payments: Payments;
  private readonly escrows: Float32Array;

  constructor(payments: Payments, { job, escrows }: Walk) {
    this.payments = payments;
    this.escrows = escrows;
    this.byLevel = new Float32Array(job.levels.length);
    this.paid = new Float64Array(escrows.length / job.assets);
    this.today = new Float64Array(job.assets * job.paths);
  }

  /** Adds the sums of `today`, times a factor, to `out`. */
  find(
    { levels, tangents, assets, paths }: WalkJob,
    span: Span,
    out: Float64Array,
    factor = 1,
  ): void {
    const { byLevel, today, escrows } = this;
    const [from, to] = span;
    for (const row of [byLevel, today, this.paid]) row.fill(0);
    this.payments.differentiate(levels, span, this);
    for (let row = 0; row < escrows.length; row++) {
      const escrow = escrows[row];
      for (let p = from, at = row * paths + from, own = (row % assets) * paths; p < to; p++, at++) {
        today[own + p] += byLevel[at] * (levels[at] - escrow) * tangents[at];
      }
    }
    for (let i = 0; i < assets; i++) {
      let total = 0;
      for (let p = from; p < to; p++) total += today[i * paths + p];
      out[i] += factor * total;
    }
  }

  /** What the payments gain, to first order, from one walk's levels to another's. */
  riseBetween({ levels: from }: WalkJob, { levels: to }: WalkJob): number {
    const { byLevel } = this;
    let total = 0;
    for (let at = 0; at < byLevel.length; at++) total += byLevel[at] * (to[at] - from[at]);
    return total;
  }
}
