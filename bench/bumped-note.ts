// The plain way to a note's Δ, as a baseline: pseudo-random paths, revalued at spots 1% up and down.
import { diffusionMatrix } from '../src-main/math/covariance.ts';
import { fastExp } from '../src-main/math/fast-exp.ts';
import { Random } from '../src-main/math/random.ts';
import { logDrifts } from '../src-main/pricing/paths/path-source.ts';
import { noteEvents } from '../src-shared/finance/products/note.ts';
import { stateToday } from '../src-shared/finance/products.ts';
import type { Note, FlatProblem } from '../src-shared/finance/problem.ts';

const BUMP = 0.01;

export interface Bumped {
  price: number;
  priceStderr: number;
  delta: number[];
  deltaStderr: number[];
}

/** For a unit problem. All the bumps share each path, which is drawn only as far as they need. */
export function bumpedNote({ market, option }: FlatProblem<Note>, paths: number, seed = 1): Bumped {
  const n = market.spots.length;
  const events = noteEvents(option);
  const discounts = events.map(({ time }) => Math.exp(-market.rate * time));
  const [lower, drifts, today] = [diffusionMatrix(market), logDrifts(market), stateToday(option)];
  const random = new Random(seed);
  const normals = new Float64Array(n);
  const levels = new Float64Array(events.length * n);
  let drawn = 0;

  function draw(date: number): void {
    const step = events[date].time - (date > 0 ? events[date - 1].time : 0);
    for (let i = 0; i < n; i++) {
      normals[i] = random.normal();
      let noise = 0;
      for (let f = 0; f <= i; f++) noise += lower[i][f] * normals[f];
      const before = date > 0 ? levels[(date - 1) * n + i] : market.spots[i];
      levels[date * n + i] = before * fastExp(drifts[i] * step + noise * Math.sqrt(step));
    }
  }

  function value(asset: number, factor: number): number {
    let total = 0;
    for (let date = 0, state = today; ; date++) {
      if (date === drawn) draw(drawn++);
      let worst = levels[date * n + asset] * factor;
      for (let i = 0; i < n; i++) if (i !== asset) worst = Math.min(worst, levels[date * n + i]);
      const { cash, next } = events[date].settle(worst, state);
      total += cash * discounts[date];
      if (typeof next === 'string') return total;
      state = next;
    }
  }

  const [sums, squares] = [new Float64Array(n + 1), new Float64Array(n + 1)];
  for (let path = 0; path < paths; path++) {
    drawn = 0;
    for (let i = 0; i <= n; i++) {
      const sample =
        i === n
          ? value(0, 1)
          : (value(i, 1 + BUMP) - value(i, 1 - BUMP)) / (2 * BUMP * market.spots[i]);
      sums[i] += sample;
      squares[i] += sample * sample;
    }
  }
  const means = [...sums].map((sum) => sum / paths);
  const errors = means.map((mean, k) =>
    Math.sqrt((squares[k] / paths - mean * mean) / (paths - 1)),
  );
  return {
    price: means[n],
    priceStderr: errors[n],
    delta: means.slice(0, n),
    deltaStderr: errors.slice(0, n),
  };
}
