// Longstaff-Schwartz beside QuantLib's engine, and against grids and quadrature. One thread.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { range } from '../src-main/math/vectors.ts';
import { price } from '../src-main/pricing/price.ts';
import { plainContext } from '../src-main/pricing/solver.ts';
import { parseFlatProblem } from '../src-shared/experiment/experiment-schema.ts';
import { FLAT_MEASURES, type RiskMeasure } from '../src-shared/finance/measures.ts';
import type { Valuation } from '../src-shared/finance/results.ts';
import { evenMarket, timed, timedPrice } from './paths-support.ts';

/** Becker, Cheridito and Jentzen (2019), Table 1. */
const PUBLISHED_MAX_CALL = 26.159;
const MAX_CALL = parseFlatProblem({
  market: evenMarket(5, 0.2, 0.1, 0),
  option: {
    type: 'best-of',
    strike: 100,
    maturity: 3,
    exercise: { times: range(9).map((k) => (k + 1) / 3) },
  },
});
const PATHS = 2 ** 17;
const SEEDS = [1, 2, 3];

interface Sampled {
  price: number;
  stderr: number;
  seconds: number;
}

function report(name: string, { price: value, stderr, seconds }: Sampled): void {
  const gap = (100 * (value / PUBLISHED_MAX_CALL - 1)).toFixed(2);
  console.log(
    `${name}: ${value.toFixed(3)} ± ${stderr.toFixed(3)}, ${gap}% from the published value, in ${seconds.toFixed(2)} s`,
  );
}

function reportOurs(name: string, ours: Valuation & { seconds: number }): void {
  report(`lsm, ${name}, ${String(ours.settings?.paths)} paths`, {
    ...ours,
    stderr: ours.stderr?.price ?? NaN,
  });
}

async function besideQuantLib(): Promise<void> {
  const ours = await timedPrice(MAX_CALL, { method: 'lsm', paths: PATHS });
  const full = await timedPrice(MAX_CALL, { method: 'lsm', paths: PATHS }, FLAT_MEASURES);
  reportOurs('five-asset max-call', ours);
  reportOurs('with all risk', full);
  const python = process.env.SDBS_BENCH_PYTHON;
  if (python === undefined) {
    console.log('QuantLib is skipped: set SDBS_BENCH_PYTHON to a Python that has it.');
    return;
  }
  const request = JSON.stringify({
    problem: MAX_CALL,
    paths: PATHS,
    fitPaths: ours.settings?.fitPaths,
  });
  const script = join(import.meta.dirname, 'lsm-quantlib.py');
  const answer = execFileSync(python, [script, request], { encoding: 'utf8' });
  const peer = JSON.parse(answer) as Sampled & { version: string };
  report(`QuantLib ${peer.version}, as many paths of each kind`, peer);
  console.log(`QuantLib takes ${(peer.seconds / ours.seconds).toFixed(1)} times as long`);
}

async function byDefault(): Promise<void> {
  const request = { problem: MAX_CALL, settings: { method: 'lsm' as const } };
  for (const seed of SEEDS) {
    const ours = await timed(async () => (await price(request, plainContext(seed))).valuation);
    reportOurs(`seed ${seed}`, ours);
  }
}

/** The largest error of a measure over its largest entry, for the worst seed, in percent. */
function worstError(
  runs: Valuation[],
  truth: Valuation,
  name: 'price' | 'delta' | 'gamma' | 'vega',
): string {
  const entries = (valuation: Valuation): number[] => [valuation[name]].flat().map(Number);
  const wanted = entries(truth);
  const errors = runs.flatMap((it) => entries(it).map((value, k) => Math.abs(value - wanted[k])));
  return `${name} ${((100 * Math.max(...errors)) / Math.max(...wanted.map(Math.abs))).toFixed(2)}%`;
}

async function againstReferences(): Promise<void> {
  const two = {
    rate: 0.05,
    spots: [95, 105],
    vols: [0.35, 0.22],
    dividends: [0.07, 0.02],
    correlation: 0.45,
  };
  const put = { right: 'put', strike: 100 };
  const cases: [string, object, object][] = [
    ['spread call', two, { type: 'basket', weights: [1, -0.7], strike: 20 }],
    ['basket put', two, { type: 'basket', weights: [0.5, 0.5], ...put }],
    ['best-of put', two, { type: 'best-of', ...put }],
    ['worst-of put', two, { type: 'worst-of', ...put }],
    [
      'geometric put on ten',
      evenMarket(10, 0.3, 0.01, 0.4),
      { type: 'geometric', weights: range(10).map(() => 0.1), ...put },
    ],
    [
      'American put on one',
      evenMarket(1, 0.25, 0, 1),
      { type: 'basket', exercise: 'american', ...put },
    ],
  ];
  for (const [name, market, terms] of cases) {
    const problem = parseFlatProblem({
      market,
      option: { maturity: 1, exercise: { every: 1 / 12 }, ...terms },
    });
    const measures: RiskMeasure[] = ['vega'];
    const truth = (await price({ problem, settings: { method: 'auto' }, measures })).valuation;
    const request = { problem, settings: { method: 'lsm' as const, paths: PATHS }, measures };
    const runs: Valuation[] = [];
    for (const seed of SEEDS) runs.push((await price(request, plainContext(seed))).valuation);
    const errors = (['price', 'delta', 'gamma', 'vega'] as const).map((it) =>
      worstError(runs, truth, it),
    );
    console.log(`${name}, against ${truth.chosen}: ${errors.join(', ')}`);
  }
}

export async function run(): Promise<void> {
  await besideQuantLib();
  await byDefault();
  await againstReferences();
}
