import { range } from '../../../../math/vectors.ts';
import type { AssetModel } from '../../../../models/model.ts';

const CELLS = 96;
/** The table spans this many deviations on each side, and goes on in a line. */
const DEVIATIONS = 6;
const TIMES = 12;

const known = new WeakMap<AssetModel, Map<number, (motion: number, years: number) => number>>();

/**
 * About where an asset's x is after `years`, when its Brownian motion is at `motion`. It follows
 * dx = σ̄(x)·dW, with σ̄² the mean variance at x up to `until`, so a skew gives its long tail.
 */
export function typicalPlaces(
  asset: AssetModel,
  until: number,
): (motion: number, years: number) => number {
  const byTime = known.get(asset) ?? new Map<number, ReturnType<typeof typicalPlaces>>();
  known.set(asset, byTime);
  const found = byTime.get(until);
  if (found) return found;

  const { diffusion, quantoDrift } = asset;
  const volAt = (x: number): number =>
    Math.hypot(...range(TIMES).map((k) => diffusion.vol((until * (k + 0.5)) / TIMES, x))) /
    Math.sqrt(TIMES);
  const step = (2 * DEVIATIONS * Math.sqrt(until)) / CELLS;
  const xs = new Float64Array(CELLS + 1);
  for (const side of [-1, 1]) {
    for (let j = CELLS / 2; j > 0 && j < CELLS; j += side)
      xs[j + side] = xs[j] + side * step * volAt(xs[j] + 0.5 * side * step * volAt(xs[j]));
  }
  const [low, high] = [-1, 1].map((side) => xs[CELLS / 2 + (side * CELLS) / (2 * DEVIATIONS)]);
  const skew = (volAt(high) - volAt(low)) / (high - low || 1);
  const drift = -(volAt(0) + skew) / 2 - quantoDrift;
  const places = (motion: number, years: number): number => {
    const place = CELLS / 2 + (motion + drift * years) / step;
    const j = Math.min(Math.max(Math.floor(place), 0), CELLS - 1);
    return xs[j] + (place - j) * (xs[j + 1] - xs[j]);
  };
  return (byTime.set(until, places), places);
}
