// The grid under a local vol, on invented surfaces: its errors, and what all its risk costs.
import { range } from '../src-main/math/vectors.ts';
import { impliedDeviation } from '../src-main/models/black.ts';
import { price, type PriceRequest } from '../src-main/pricing/price.ts';
import { parseProblem } from '../src-shared/experiment/experiment-schema.ts';
import { RISK_MEASURES } from '../src-shared/finance/measures.ts';
import type { Valuation } from '../src-shared/finance/results.ts';
import { timed } from './paths-support.ts';
import { INDEX_SKEW, skewedMarket, ssviSurface } from './quoted-markets.ts';

const MARKETS = 2;
const put = { type: 'worst-of', strike: 100, right: 'put', maturity: 2 };
const note = {
  type: 'autocallable',
  fixings: 'spots',
  notional: 100,
  maturity: 3,
  observations: { every: '3M' },
  coupon: 0.02,
  couponBarrier: 0.7,
  memory: true,
  knockIn: 0.6,
};
const CONTRACTS: [name: string, option: object, assets: number[]][] = [
  ['European put', put, [1, 2, 3]],
  ['Bermudan put', { ...put, exercise: { every: '3M' } }, [1, 2]],
  ['American put', { ...put, exercise: 'american' }, [1, 2]],
  ['autocallable', { ...note, autocall: 1 }, [1, 2]],
  ['callable note', { ...note, issuerCall: true }, [1, 2]],
];

const solved = (
  problem: PriceRequest['problem'],
  measures: PriceRequest['measures'] = [],
  spaceSteps?: number,
): Promise<Valuation & { seconds: number }> =>
  timed(
    async () =>
      (await price({ problem, settings: { method: 'fdm', spaceSteps }, measures })).valuation,
  );

/** Every third quote of one surface, priced on the grid and turned back into a vol. */
async function vanillas(): Promise<string> {
  const surface = ssviSurface(INDEX_SKEW);
  const market = { rate: 0, spots: [100], vols: [surface] };
  const misses: number[] = [];
  for (const [row, maturity] of surface.times.entries()) {
    for (const [column, strike] of surface.strikes[row].entries()) {
      if ((row + column) % 3 > 0) continue;
      const option = { type: 'basket', strike, maturity, right: strike < 100 ? 'put' : 'call' };
      const { price: value } = await solved(parseProblem({ market, option }));
      const deviation = impliedDeviation(Math.log(strike / 100), value / Math.sqrt(100 * strike));
      misses.push(1e4 * Math.abs(deviation / Math.sqrt(maturity) - surface.vols[row][column]!));
    }
  }
  const rms = Math.hypot(...misses) / Math.sqrt(misses.length);
  return `${misses.length} vanillas miss their quotes by ${rms.toFixed(2)} basis points of vol RMS, and ${Math.max(...misses).toFixed(2)} at worst`;
}

async function worstOfMarkets(option: object, assets: number): Promise<string> {
  const problems = range(MARKETS).map((k) =>
    parseProblem({ market: skewedMarket(assets, 5 + k), option }),
  );
  const rows: number[][] = [];
  for (const problem of problems) {
    // A small grid fits the surfaces and warms the compiler.
    await solved(problem, RISK_MEASURES, 32);
    const plain = await solved(problem);
    const withRisk = await solved(problem, RISK_MEASURES);
    const finer = await solved(problem, [], Math.round(1.4 * Number(plain.settings!.spaceSteps)));
    const gap = Math.abs(plain.price - finer.price);
    rows.push([gap, plain.accuracy!.price, plain.seconds, withRisk.seconds / plain.seconds]);
  }
  const [gap, stated, seconds, ratio] = range(4).map((k) => Math.max(...rows.map((row) => row[k])));
  return `${gap.toExponential(0)} from a finer grid, ${stated.toExponential(0)} stated, ${seconds.toPrecision(2)} s, all risk ${ratio.toFixed(1)} times that`;
}

export async function run(): Promise<void> {
  console.log(await vanillas());
  console.log(
    `The worst of ${MARKETS} markets, for spots and a notional of 100, in processor time:`,
  );
  for (const [name, option, sizes] of CONTRACTS) {
    for (const assets of sizes)
      console.log(`${name} on ${assets}: ${await worstOfMarkets(option, assets)}`);
  }
}
