// The time that each method needs to reach a given rError in the price, and in every Greek.
// A sampled method's time and errors are the worst of several seeds.
import { whyUnsupported } from '../src-main/pricing/price.ts';
import type { MethodSettings } from '../src-shared/experiment/method-settings.ts';
import type { FlatProblem, Option } from '../src-shared/finance/problem.ts';
import type { Greeks, Valuation } from '../src-shared/finance/results.ts';
import { EXCHANGE, PAPER_BASKETS, timedPrice } from './baselines-support.ts';
import { THREADS } from './sdbs-support.ts';

const LEVELS = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
/** A ladder ends once a rung has taken this many seconds. */
const PATIENCE = 0.6;
const TRAINING_PATIENCE = 2;
const SEEDS = [1, 2, 3];

/** One method's settings, from the cheapest up. */
interface Ladder {
  name: string;
  rungs: MethodSettings[];
}

interface Reading {
  seconds: number;
  price: number;
  greeks: number;
}

const rising = (first: number, factor: number): number[] =>
  Array.from({ length: 24 }, (_, k) => Math.round(first * factor ** k));
const sampling = (name: string, settings: object): Ladder => ({
  name,
  rungs: rising(2 ** 12, 2).map((paths) => ({ method: 'mc', paths, ...settings })),
});
const training = (recipe: 'paper' | 'tuned', epochs: number): Ladder => ({
  name: `sdbs ${recipe}`,
  rungs: rising(epochs, 3).map((epochs) => ({ method: 'sdbs', recipe, epochs })),
});

const LADDERS: Ladder[] = [
  ...(['exact', 'quadrature', 'lognormal', 'ju'] as const).map((method) => ({
    name: method,
    rungs: [{ method }],
  })),
  sampling('mc', {}),
  sampling('mc antithetic, control', { antithetic: true, controlVariate: true }),
  sampling('mc sobol', { sampler: 'sobol' }),
  {
    name: 'fdm explicit',
    rungs: [25, 50, 100, 150, 200, 300].map((spaceSteps) => ({
      method: 'fdm',
      scheme: 'explicit',
      sMax: 300,
      spaceSteps,
    })),
  },
  {
    name: 'fdm adi',
    rungs: [
      { method: 'fdm' },
      ...rising(20, 1.5).map((spaceSteps) => ({ method: 'fdm' as const, spaceSteps })),
    ],
  },
  training('paper', 200),
  training('tuned', 400),
];

const entries = ({ price, delta, gamma, theta }: Greeks): number[] =>
  [price, ...delta, ...gamma, theta].map((value) => value ?? NaN);

/** A sampled value counts as no better than its standard error, so that luck earns nothing. */
function reading(
  values: Greeks & Pick<Valuation, 'stderr'>,
  truth: Greeks,
  seconds: number,
): Reading {
  const [found, stderr] = [entries(values), values.stderr && entries(values.stderr)];
  const [price, ...greeks] = entries(truth).map(
    (exact, k) => Math.max(Math.abs(found[k] - exact), stderr?.[k] ?? 0) / Math.abs(exact),
  );
  return { seconds, price, greeks: Math.max(...greeks) };
}

function worstOf(readings: Reading[]): Reading {
  const worst = (key: keyof Reading): number => Math.max(...readings.map((one) => one[key]));
  return { seconds: worst('seconds'), price: worst('price'), greeks: worst('greeks') };
}

/** A network's corrected values get a row of their own. Both rows' times include the correction. */
async function climb(
  problem: FlatProblem<Option>,
  truth: Greeks,
  ladder: Ladder,
): Promise<[string, Reading[]][]> {
  const [first] = ladder.rungs;
  if (whyUnsupported({ problem, settings: first })) return [];
  // The first run of a method also pays for compiling it, which only a short run would notice.
  if (first.method !== 'sdbs') await timedPrice(problem, first);
  const isSampled = first.method === 'mc' || first.method === 'sdbs';
  const own: Reading[] = [];
  const corrected: Reading[] = [];
  for (const settings of ladder.rungs) {
    const results = [];
    for (const seed of isSampled ? SEEDS : [1])
      results.push(await timedPrice(problem, settings, THREADS, seed));
    const worst = worstOf(results.map((result) => reading(result, truth, result.seconds)));
    own.push(worst);
    const checked = results.flatMap(({ corrected: values, seconds }) =>
      values ? reading(values, truth, seconds) : [],
    );
    if (checked.length > 0) corrected.push(worstOf(checked));
    if (worst.seconds > (settings.method === 'sdbs' ? TRAINING_PATIENCE : PATIENCE)) break;
  }
  const rows: [string, Reading[]][] = [[ladder.name, own]];
  return corrected.length > 0 ? [...rows, [`${ladder.name}, corrected`, corrected]] : rows;
}

function printTable(
  title: string,
  rows: [string, Reading[]][],
  quantity: 'price' | 'greeks',
): void {
  const line = (name: string, cells: string[]): void =>
    console.log(name.padEnd(26) + cells.map((cell) => cell.padStart(10)).join(''));
  console.log(`\n${title}`);
  line('', [...LEVELS.map((level) => level.toExponential()), 'best', 'longest']);
  for (const [name, readings] of rows) {
    const times = LEVELS.map((level) =>
      Math.min(...readings.filter((r) => r[quantity] <= level).map((r) => r.seconds)),
    );
    const shown = (seconds: number): string =>
      seconds < Infinity ? String(Number(seconds.toPrecision(2))) : '-';
    line(name, [
      ...times.map(shown),
      Math.min(...readings.map((r) => r[quantity])).toExponential(0),
      shown(Math.max(...readings.map((r) => r.seconds))),
    ]);
  }
}

export async function run(): Promise<void> {
  const cases = [
    ['Exchange 60,60', EXCHANGE, 'exact'],
    ['Basket of four, mixed vols, K = 65', PAPER_BASKETS[10], 'quadrature'],
  ] as const;
  for (const [title, problem, method] of cases) {
    const truth = await timedPrice(problem, { method });
    const rows: [string, Reading[]][] = [];
    for (const ladder of LADDERS) rows.push(...(await climb(problem, truth, ladder)));
    printTable(
      `${title}: seconds to reach an rError in the price (against ${method})`,
      rows,
      'price',
    );
    printTable(`${title}: seconds to reach it in every Greek`, rows, 'greeks');
  }
}
