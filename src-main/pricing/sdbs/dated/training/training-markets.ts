import { Random } from '../../../../math/random.ts';
import { range } from '../../../../math/vectors.ts';
import type { Frame } from '../../../../network/jets.ts';
import { MarketSampler } from '../../family/market-sampler.ts';
import type { PeriodNetworks } from '../period-networks.ts';

/** A family's batch takes this many points from each market, whose forms are then set up once. */
export const POINTS_A_MARKET = 8;

/** A surface is fitted anew for each move of its vols, so it moves by so many even steps each way. */
const SURFACE_STEPS = 3;

/** The nearest vols to these at which a family's surfaces are fitted. */
export function fittedVols({ problem, model, ranges }: PeriodNetworks, vols: number[]): number[] {
  return vols.map((vol, i) => {
    const centre = problem.market.vols[i];
    const step = (centre * (ranges?.vol ?? 0)) / SURFACE_STEPS;
    return model && step > 0 ? centre + step * Math.round((vol - centre) / step) : vol;
  });
}

/** The networks in `count` seeded markets of their family. A plain chain has its own alone. */
export function trainingMarkets(
  networks: PeriodNetworks,
  count: number,
  seed: number,
): PeriodNetworks[] {
  if (!networks.ranges) return [networks];
  const sampler = new MarketSampler(networks.problem.market, networks.ranges);
  return range(count).map((index) => {
    sampler.draw(new Random(seed, index));
    const correlation = sampler.correlation.map((row) => [...row]);
    return networks.inMarket({ vols: fittedVols(networks, sampler.vols), correlation });
  });
}

/** The residual's frame. A family's markets share batches, so idle directions fill theirs up. */
export function batchFrame({ problem, model, ranges, residualFrame }: PeriodNetworks): Frame {
  const assets = problem.market.spots.length;
  const directions = problem.option.type === 'geometric' && !model ? 1 : assets;
  const own = residualFrame.directions;
  if (!ranges || own === directions) return residualFrame;
  const loadings = new Float64Array(assets * directions);
  for (let i = 0; i < assets; i++) {
    loadings.set(residualFrame.loadings.subarray(i * own, (i + 1) * own), i * directions);
  }
  return { ...residualFrame, directions, loadings };
}
