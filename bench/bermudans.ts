// The network on drawn options with early exercise. ROWS=a,b chooses rows, and MARKET=12 other markets.
import { whyUnsupported } from '../src-main/pricing/price.ts';
import type { FlatProblem } from '../src-shared/finance/problem.ts';
import type { Valuation } from '../src-shared/finance/results.ts';
import { drawnBermudan } from './dated-cases.ts';
import { chosen, interval, miss, noise, timed } from './dated-support.ts';
import type { Kind } from './family-cases.ts';

const MARKET = Number(process.env.MARKET ?? 11);
const MEASURES = ['delta', 'gamma', 'vega'] as const;

const ROWS: Record<string, [Kind, 'call' | 'put', number, number | 'american']> = {
  'basket-put': ['basket', 'put', 6, 12],
  'spread-call': ['spread', 'call', 2, 12],
  exchange: ['exchange', 'call', 2, 12],
  'geometric-put': ['geometric', 'put', 6, 12],
  'best-of-call': ['best-of', 'call', 2, 12],
  'worst-of-put': ['worst-of', 'put', 6, 12],
  'worst-of-call': ['worst-of', 'call', 2, 12],
  'best-of-put': ['best-of', 'put', 4, 12],
  'worst-of-call-5': ['worst-of', 'call', 5, 12],
  'basket-put-50': ['basket', 'put', 5, 50],
  'best-of-call-50': ['best-of', 'call', 3, 50],
  'american-basket-put': ['basket', 'put', 2, 'american'],
  'american-best-of-call': ['best-of', 'call', 2, 'american'],
};

/** One factor where the option has one, or else a grid on two assets. */
async function referenceFor(problem: FlatProblem): Promise<Valuation | undefined> {
  const isOneFactor = !whyUnsupported({ problem, settings: { method: 'quadrature' } });
  if (!isOneFactor && problem.market.spots.length > 2) return undefined;
  return (await timed(problem, { method: isOneFactor ? 'quadrature' : 'fdm' }, ['vega'])).valuation;
}

export async function run(): Promise<void> {
  for (const [name, row] of chosen(ROWS)) {
    const problem = drawnBermudan(...row, MARKET);
    const { valuation, time } = await timed(problem, { method: 'sdbs' }, ['vega']);
    const { corrected } = valuation;
    if (!corrected) throw new Error('The network gave no correction.');
    const { from, to } = interval(valuation);
    const truth = await referenceFor(problem);
    const width = ((to - from) / corrected.price).toExponential(1);
    const errors = truth
      ? [
          `misses: price ${Math.abs(corrected.price / truth.price - 1).toExponential(1)}`,
          ...MEASURES.map((measure) => `${measure} ${miss(corrected, truth, measure)}`),
        ]
      : MEASURES.map((measure) => `${measure}'s standard error ${noise(corrected, measure)}`);
    console.log(
      `${name}: ${corrected.price.toPrecision(6)} in ${time};`,
      `${to > from ? `interval ${width} of it; ` : ''}${errors.join(', ')}`,
      ...(valuation.warnings ?? []),
    );
  }
}
