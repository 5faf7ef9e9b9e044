// Quadrature's stated error and time as the assets grow, on seeded markets with general correlations.
import { price } from '../src-main/pricing/price.ts';
import { FLAT_MEASURES } from '../src-shared/finance/measures.ts';
import { parseFlatProblem } from '../src-shared/experiment/experiment-schema.ts';
import { Random } from '../src-main/math/random.ts';
import { dot, norm, range, scale } from '../src-main/math/vectors.ts';
import { normalQuantile } from '../src-main/math/normal.ts';

const random = new Random(1);
const uniform = (): number => ((random.bits() >>> 0) + 0.5) / 2 ** 32;

/** Correlations near 0.5, with no factor structure left to exploit. */
function generalCorrelation(assets: number): number[][] {
  const rows = range(assets).map(() => {
    const row = [Math.sqrt(2 * assets), ...range(2 * assets).map(() => normalQuantile(uniform()))];
    return scale(row, 1 / norm(row));
  });
  return rows.map((a, i) => rows.map((b, j) => (i === j ? 1 : dot(a, b))));
}

/** Of processor time, which other programs disturb less than the clock. */
function seconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function measure(
  type: string,
  assets: number,
  correlation: number | number[][],
): Promise<string> {
  const each = (low: number, high: number): number[] =>
    range(assets).map(() => low + (high - low) * uniform());
  const weights = type === 'basket' ? range(assets).map(() => 1 / assets) : undefined;
  const problem = parseFlatProblem({
    market: { rate: 0.03, spots: each(90, 110), vols: each(0.15, 0.45), correlation },
    option: { type, weights, right: 'put', strike: 100, maturity: 1 },
  });
  const start = seconds();
  const { valuation } = await price({
    problem,
    settings: { method: 'quadrature' },
    measures: FLAT_MEASURES,
  });
  const error = (valuation.accuracy ?? valuation.stderr)?.price ?? NaN;
  return `${error.toExponential(0)} in ${(seconds() - start).toPrecision(2)} s`;
}

export async function run(): Promise<void> {
  for (const assets of [3, 5, 10, 14, 30, 100]) {
    const cells = [
      `basket ${await measure('basket', assets, generalCorrelation(assets))}`,
      `worst-of ${await measure('worst-of', assets, generalCorrelation(assets))}`,
      `worst-of with one correlation ${await measure('worst-of', assets, 0.5)}`,
    ];
    console.log(`${assets} assets: ${cells.join(', ')}`);
  }
}
