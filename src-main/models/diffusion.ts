import type { TermVols } from '../../src-shared/finance/market.ts';
import { range } from '../math/vectors.ts';

/** The vol σ(t, x) of one asset, where x is as in model.ts. */
export interface Diffusion {
  /** Rising times from today at which σ jumps. Between them, and after the last, it depends on x alone. */
  readonly breaks: number[];
  /** Whether σ depends on x. If not, a step of any length between two breaks is exact. */
  readonly hasSkew: boolean;
  /** At a break it is the later vol. It is smooth and bounded in x. Tabulate it for a hot loop. */
  vol(time: number, x: number): number;
  readonly parameterCount: number;
  /** Adds weight × ∂σ(time, x)/∂θ to `gradient`, for each of the parameters θ. */
  addGradient(time: number, x: number, weight: number, gradient: Float64Array): void;
}

/** The period that holds a time, of those that end at `ends`. The last has no end. */
export function periodAt(ends: number[], time: number): number {
  let period = 0;
  while (period < ends.length - 1 && ends[period] <= time) period++;
  return period;
}

/** The forward vol of each period. Total variance that would fall stands still. */
export function forwardVols({ times, vols }: TermVols): number[] {
  let variance = 0;
  return times.map((time, k) => {
    const added = Math.max(vols[k] ** 2 * time - variance, 0);
    variance += added;
    return k === 0 ? vols[0] : Math.sqrt(added / (time - times[k - 1]));
  });
}

/** A vol that depends on time alone. Its parameters are its forward vols. */
export function termDiffusion(term: TermVols, yearsAgo: number): Diffusion {
  const vols = forwardVols(term);
  const ends = term.times.map((time) => time - yearsAgo);
  return {
    breaks: ends.slice(0, -1).filter((time) => time > 0),
    hasSkew: false,
    vol: (time) => vols[periodAt(ends, time)],
    parameterCount: vols.length,
    addGradient(time, _, weight, gradient) {
      gradient[periodAt(ends, time)] += weight;
    },
  };
}

/** About how low and how high x gets by a time, at so many standard deviations of its noise. */
export function reachOf({ breaks, vol }: Diffusion, time: number, deviations: number): number[] {
  const even = range(24).map((k) => time * ((k + 1) / 24) ** 2);
  const ends = [...even, ...breaks.filter((it) => it < time)].sort((a, b) => a - b);
  return [-1, 1].map((side) => {
    let variance = 0;
    const reach = (): number => side * (deviations * Math.sqrt(variance) + variance / 2);
    ends.forEach((end, k) => {
      const start = ends[k - 1] ?? 0;
      variance += vol((start + end) / 2, reach()) ** 2 * (end - start);
    });
    return side * Math.max(Math.abs(reach()), 1e-3);
  });
}
