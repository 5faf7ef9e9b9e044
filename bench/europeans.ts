// The default network on drawn European options, which played no part in choosing its defaults.
import { FLAT_MEASURES, type Quantity } from '../src-shared/finance/measures.ts';
import type { Greeks } from '../src-shared/finance/results.ts';
import { chosen, errorIn, timed } from './dated-support.ts';
import { drawnProblem, type Kind } from './family-cases.ts';

/** Each has a training seed of its own, too. */
const MARKETS = [21, 22, 23];
const ROWS: Record<string, [Kind, number]> = {
  exchange: ['exchange', 2],
  'basket-4': ['basket', 4],
  'spread-3': ['spread', 3],
  'basket-10': ['basket', 10],
  'worst-of-3': ['worst-of', 3],
  'best-of-5': ['best-of', 5],
  'worst-of-10': ['worst-of', 10],
};
const COLUMNS: Record<string, readonly Quantity[]> = {
  price: ['price'],
  Δ: ['delta'],
  'Γ and Θ': ['gamma', 'theta'],
  risk: FLAT_MEASURES,
};

function worstErrors(pairs: [Greeks, Greeks][]): string {
  const cells = Object.entries(COLUMNS).map(([name, quantities]) => {
    const errors = pairs.map(([found, truth]) => errorIn(quantities, found, truth));
    return `${name} ${Math.max(...errors).toExponential(1)}`;
  });
  return cells.join(', ');
}

export async function run(): Promise<void> {
  for (const [name, [kind, assets]] of chosen(ROWS)) {
    const runs = [];
    for (const market of MARKETS) {
      const problem = drawnProblem(kind, assets, market);
      const reference = await timed(problem, { method: 'auto' }, FLAT_MEASURES);
      const network = await timed(problem, { method: 'sdbs' }, FLAT_MEASURES, market);
      const { corrected } = network.valuation;
      if (!corrected) throw new Error('The network gave no correction.');
      runs.push({ ...network, corrected, truth: reference.valuation, quick: reference.seconds });
    }
    const slowest = Math.max(...runs.map(({ seconds }) => seconds));
    const quick = Math.max(...runs.map(({ quick }) => quick));
    console.log(
      `${name}, in ${slowest.toFixed(0)} s (auto ${quick.toFixed(3)} s).`,
      `Own: ${worstErrors(runs.map(({ valuation, truth }) => [valuation, truth]))}.`,
      `Corrected: ${worstErrors(runs.map(({ corrected, truth }) => [corrected, truth]))}.`,
    );
  }
}
