import { periodAt, type Diffusion } from '../diffusion.ts';

/**
 * The local vol from the expiry before until `expiry`. Its log is a cubic B-spline in
 * asinh(x / width), with knots at `from` + k × `step`. It levels off one knot past each end.
 */
export interface Slice {
  expiry: number;
  width: number;
  from: number;
  step: number;
  logVols: number[];
}

/** Plain JSON. Stored networks hold it, so its meaning must never change. The last slice goes on. */
export interface LocalVol {
  slices: Slice[];
}

/** The four coefficients that bear on a point, and the weight of each. */
export class SplinePoint {
  readonly knots = new Int32Array(4);
  readonly weights = new Float64Array(4);
  /** The place between the middle two knots, from 0 to 1. */
  private part = 0;

  moveTo({ width, from, step, logVols }: Slice, x: number): this {
    const last = logVols.length - 1;
    const place = Math.min(Math.max((Math.asinh(x / width) - from) / step, -1), last + 1);
    const whole = Math.floor(place);
    const t = (this.part = place - whole);
    for (let k = 0; k < 4; k++) this.knots[k] = Math.min(Math.max(whole - 1 + k, 0), last);
    this.weights[0] = (1 - t) ** 3 / 6;
    this.weights[1] = ((3 * t - 6) * t * t + 4) / 6;
    this.weights[2] = (((3 - 3 * t) * t + 3) * t + 1) / 6;
    this.weights[3] = (t * t * t) / 6;
    return this;
  }

  logVol(logVols: ArrayLike<number>): number {
    let total = 0;
    for (let k = 0; k < 4; k++) total += this.weights[k] * logVols[this.knots[k]];
    return total;
  }

  /** ∂ ln σ/∂x, at the x that it was moved to. */
  slope({ width, step, logVols }: Slice, x: number): number {
    const { knots, part: t } = this;
    const rise = (k: number): number => logVols[knots[k + 1]] - logVols[knots[k]];
    const byPlace = (rise(0) * (1 - t) ** 2 + rise(2) * t * t) / 2 + rise(1) * (0.5 + t - t * t);
    return byPlace / (step * Math.sqrt(width * width + x * x));
  }
}

/**
 * The local vol as seen from today, when it was fitted `yearsAgo` and today's x = 0 is its `offset`.
 * The parameters are each slice's coefficients in turn, and then the offset.
 */
export function localVolDiffusion({ slices }: LocalVol, yearsAgo = 0, offset = 0): Diffusion {
  const ends = slices.map(({ expiry }) => expiry - yearsAgo);
  const starts = [0];
  for (const { logVols } of slices) starts.push(starts[starts.length - 1] + logVols.length);
  const offsetPlace = starts[slices.length];
  const point = new SplinePoint();
  const volIn = (slice: Slice, x: number): number =>
    Math.exp(point.moveTo(slice, x + offset).logVol(slice.logVols));
  return {
    breaks: ends.slice(0, -1).filter((time) => time > 0),
    hasSkew: true,
    vol: (time, x) => volIn(slices[periodAt(ends, time)], x),
    parameterCount: offsetPlace + 1,
    addGradient(time, x, weight, gradient) {
      const period = periodAt(ends, time);
      const byLog = weight * volIn(slices[period], x);
      for (let k = 0; k < 4; k++) {
        gradient[starts[period] + point.knots[k]] += byLog * point.weights[k];
      }
      gradient[offsetPlace] += byLog * point.slope(slices[period], x + offset);
    },
  };
}
