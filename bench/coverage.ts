// How often the network's 95% intervals hold the truth, after short trainings on drawn markets.
// TRIALS=100 draws more of each kind, and ROWS=a,b chooses kinds.
import { Random } from '../src-main/math/random.ts';
import { range } from '../src-main/math/vectors.ts';
import { price } from '../src-main/pricing/price.ts';
import { plainContext } from '../src-main/pricing/solver.ts';
import { parseProblem } from '../src-shared/experiment/experiment-schema.ts';
import type { SdbsSettings } from '../src-shared/experiment/method-settings.ts';
import type { Problem } from '../src-shared/finance/problem.ts';
import { evenly } from './dated-cases.ts';
import { chosen } from './dated-support.ts';

export interface Zone {
  contract: 'european' | 'bermudan' | 'american' | 'note';
  /** Of the largest vol × √maturity. */
  deviation: [number, number];
  /** How many deviations the strike lies out of the money. */
  distance: [number, number];
}

const USUAL: Omit<Zone, 'contract'> = { deviation: [0.05, 1], distance: [-1.5, 1.5] };
const VOLATILE: Omit<Zone, 'contract'> = { ...USUAL, deviation: [1.5, 3] };
const FAR: Omit<Zone, 'contract'> = { deviation: [0.1, 0.5], distance: [3, 6] };

export const ZONES: Record<string, Zone> = {
  european: { contract: 'european', ...USUAL },
  'volatile-european': { contract: 'european', ...VOLATILE },
  'far-european': { contract: 'european', ...FAR },
  bermudan: { contract: 'bermudan', ...USUAL },
  'volatile-bermudan': { contract: 'bermudan', ...VOLATILE },
  'far-bermudan': { contract: 'bermudan', ...FAR },
  'deep-bermudan': { contract: 'bermudan', ...FAR, distance: [-12, -3] },
  'still-bermudan': { contract: 'bermudan', deviation: [0, 1e-3], distance: [-300, 100] },
  american: { contract: 'american', ...USUAL },
  note: { contract: 'note', ...USUAL },
  'volatile-note': { contract: 'note', ...VOLATILE },
};

/** Every third has two assets. Each has a reference from a formula, quadrature or a grid. */
function drawn({ contract, deviation, distance }: Zone, trial: number): Problem {
  const random = new Random(21, trial);
  const between = (low: number, high: number): number => low + (high - low) * random.uniform();
  const size = between(...deviation);
  const maturity = between(0.6, 10);
  const assets = trial % 3 === 2 && contract !== 'note' ? 2 : 1;
  const vols = range(assets).map((i) => (size * (i ? between(0.4, 1) : 1)) / Math.sqrt(maturity));
  const [rate, dividends] = [between(-0.01, 0.08), vols.map(() => between(0, 0.06))];
  const spots = vols.map(() => 100);
  const market = { rate, spots, vols, dividends, correlation: between(-0.5, 0.9) };
  const dates = evenly(maturity, 2 + (trial % 4));
  if (contract === 'note') {
    const terms = { coupon: 0.04, couponBarrier: 0.8, autocall: 1, knockIn: between(0.4, 0.8) };
    const option = { type: 'autocallable', fixings: 'spots', maturity, observations: dates };
    return parseProblem({ market, option: { ...option, ...terms } });
  }
  const sign = trial % 2 ? -1 : 1;
  const strike =
    100 * Math.exp((rate - dividends[0]) * maturity + sign * size * between(...distance));
  const type = assets === 1 ? 'basket' : contract === 'european' ? 'best-of' : 'geometric';
  const weights = type === 'geometric' ? [0.7, 0.3] : undefined;
  const exercise = { european: undefined, bermudan: dates, american: 'american' }[contract];
  const right = sign > 0 ? 'call' : 'put';
  return parseProblem({ market, option: { type, weights, right, strike, maturity, exercise } });
}

/** By how many standard errors the truth lies beyond the bounds, or the corrected price. */
export async function missOf(
  zone: Zone,
  trial: number,
  settings: Partial<SdbsSettings> = {},
): Promise<number> {
  const problem = drawn(zone, trial);
  const truth = (await price({ problem, settings: { method: 'auto' } })).valuation;
  const epochs = { european: 60, bermudan: 150, american: 700, note: 150 }[zone.contract];
  const short = { epochs, hidden: [12, 12], correctionSamples: 2048, ...settings };
  const { valuation } = await price(
    { problem, settings: { method: 'sdbs', ...short } },
    plainContext(trial),
  );
  const { corrected, bounds } = valuation;
  if (!corrected) throw new Error('The network gave no correction.');
  const both = bounds?.upper === null ? undefined : bounds;
  const slack = truth.accuracy?.price ?? 0;
  const below = (both?.lower ?? corrected.price) - truth.price - slack;
  const above = truth.price - slack - (both?.upper ?? corrected.price);
  const { price: stderr } = corrected.stderr;
  return Math.max(0, below / (both?.lowerStderr ?? stderr), above / (both?.upperStderr ?? stderr));
}

export async function run(): Promise<void> {
  for (const [name, zone] of chosen(ZONES)) {
    const trials = Number(process.env.TRIALS ?? 40) / (zone.contract === 'american' ? 4 : 1);
    const misses: number[] = [];
    for (let trial = 0; trial < trials; trial++) misses.push(await missOf(zone, trial));
    const held = misses.filter((miss) => miss <= 1.96).length;
    const worst = Math.max(...misses).toFixed(1);
    console.log(
      `${name}: ${held} of ${misses.length} held. The worst miss is ${worst} standard errors.`,
    );
  }
}
