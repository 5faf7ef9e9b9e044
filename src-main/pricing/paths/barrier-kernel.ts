// A path's own slopes miss the jumps at barriers. So each jump is shared among the paths that come
// near it, by a kernel of the fourth order (Gasser, Müller and Mammitzsch 1985).
import type { Observation } from '../../../src-shared/finance/events.ts';
import { xAt, type Model } from '../../models/model.ts';

/** In deviations of the level over a period. It leaves a bias of about a thousandth. */
const WIDTH = 0.7;

/** For u from −1 to 1. */
export const kernel = (u: number): number => (15 / 32) * (3 + u * u * (7 * u * u - 10));

/** Among assets that move as one, the worst changes abruptly with the level, so the kernel narrows. */
function narrowing(correlation: number[][]): number {
  const closest = Math.max(0, ...correlation.flatMap((row, i) => row.slice(0, i).map(Math.abs)));
  return Math.min(Math.max(3 * Math.sqrt(1 - closest ** 2) || 0, 0.15), 1);
}

/** The shorter of the periods on either side of a time. */
function periodAbout(times: number[], k: number): number {
  return Math.min(times[k] - (times[k - 1] ?? 0), (times[k + 1] ?? Infinity) - times[k]);
}

/** [date][barrier]: half of the kernel's width, in the level. It is 0 where nothing moves. */
export function kernelWidths({ assets, correlation }: Model, events: Observation[]): number[][] {
  const deviations = WIDTH * narrowing(correlation);
  const times = events.map(({ time }) => time);
  const observed = events.filter(({ kind }) => kind === 'observation').map(({ time }) => time);
  const watched = events.find(({ kind }) => kind === 'daily knock-in')?.barriers[0] ?? Infinity;
  return events.map(({ kind, time, barriers }, k) => {
    const shortest = periodAbout(times, k);
    const period =
      kind === 'observation' ? periodAbout(observed, observed.indexOf(time)) : shortest;
    return barriers.map((level) => {
      const swings = assets
        .map(
          (asset) =>
            (level - asset.escrow(time)) *
            asset.diffusion.vol(time - period / 2, xAt(asset, time, level)),
        )
        .filter((swing) => swing > 1e-4);
      const swing = swings.length > 0 ? Math.min(...swings) : 0;
      // Daily watches narrow only the kernels that would reach their barrier.
      const clear = Math.max(swing * Math.sqrt(shortest), Math.abs(level - watched));
      return deviations * Math.min(swing * Math.sqrt(period), clear);
    });
  });
}
