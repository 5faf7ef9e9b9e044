// The grid on contracts with dates: beside QuantLib on the max-call, and its times by contract.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { price, workFor } from '../src-main/pricing/price.ts';
import { parseFlatProblem } from '../src-shared/experiment/experiment-schema.ts';
import type { MethodSettings } from '../src-shared/experiment/method-settings.ts';
import { FLAT_MEASURES, type RiskMeasure } from '../src-shared/finance/measures.ts';
import type { FlatProblem } from '../src-shared/finance/problem.ts';
import { rError } from './baselines-support.ts';

const ERROR = 1e-4;
const PEER_GRIDS = [60, 80, 100, 140, 200].flatMap((space) =>
  [27, 54, 108].map((steps) => [space, steps]),
);
const FDM = { method: 'fdm' } as const;

interface Timed {
  price: number;
  seconds: number;
}

/** Like assets, as in the max-call of Broadie and Glasserman (2004). */
function problemOn(assets: number, option: object): FlatProblem {
  const each = (value: number): number[] => new Array<number>(assets).fill(value);
  const market = {
    rate: 0.05,
    spots: each(100),
    vols: each(0.2),
    dividends: each(0.1),
    correlation: 0,
  };
  return parseFlatProblem({ market, option: { maturity: 3, ...option } });
}

const dates = (count: number): object => ({
  times: Array.from({ length: count }, (_, k) => (3 * (k + 1)) / count),
});
const maxCall = (assets: number, exercise?: unknown): FlatProblem =>
  problemOn(assets, { type: 'best-of', strike: 100, exercise });
const note = (knockInObserved: string): FlatProblem =>
  problemOn(2, {
    ...{ type: 'autocallable', fixings: 'spots', maturity: 1, observations: { every: 0.25 } },
    ...{
      coupon: 0.02,
      couponBarrier: 0.8,
      memory: true,
      autocall: 1,
      knockIn: 0.7,
      knockInObserved,
    },
  });

async function timed(
  problem: FlatProblem,
  settings: MethodSettings,
  measures: RiskMeasure[] = [],
): Promise<Timed> {
  const start = performance.now();
  const { valuation } = await price({ problem, settings, measures });
  return { price: valuation.price, seconds: (performance.now() - start) / 1000 };
}

function askQuantLib(problem: FlatProblem): { version: string; grids: Timed[] } | null {
  const python = process.env.SDBS_BENCH_PYTHON;
  if (python === undefined) return null;
  const script = join(import.meta.dirname, 'grids-quantlib.py');
  const request = JSON.stringify({ problem, grids: PEER_GRIDS });
  const answer = execFileSync(python, [script, request], { encoding: 'utf8' });
  return JSON.parse(answer) as ReturnType<typeof askQuantLib>;
}

async function besideQuantLib(): Promise<void> {
  const problem = maxCall(2, dates(9));
  const first = await timed(problem, FDM);
  const truth = (await timed(problem, { ...FDM, spaceSteps: 400 })).price;
  const describe = (one: Timed): string =>
    `rError ${rError(one.price, truth).toExponential(1)} in ${one.seconds.toFixed(3)} s`;
  console.log(`The two-asset max-call with 9 dates is ${truth.toFixed(6)} on 400² nodes`);
  console.log(`fdm by default, first run: ${describe(first)}`);
  console.log(`fdm by default: ${describe(await timed(problem, FDM))}`);
  for (const spaceSteps of [32, 48, 64, 96]) {
    console.log(`fdm on ${spaceSteps}²: ${describe(await timed(problem, { ...FDM, spaceSteps }))}`);
  }
  const peer = askQuantLib(problem);
  if (!peer)
    return console.log('QuantLib is skipped: set SDBS_BENCH_PYTHON to a Python that has it.');
  peer.grids.forEach((one, k) => {
    const mark = rError(one.price, truth) <= ERROR ? `, within ${ERROR}` : '';
    console.log(
      `QuantLib ${peer.version} Fd2d, ${PEER_GRIDS[k].join('² × ')}: ${describe(one)}${mark}`,
    );
  });
}

async function byContract(): Promise<void> {
  const reference = { method: 'quadrature' } as const;
  const rows: [string, FlatProblem, MethodSettings][] = [
    ['European, 2 assets', maxCall(2), FDM],
    ['European, 3 assets', maxCall(3), FDM],
    ...[1, 2, 3].flatMap((assets): typeof rows => [
      [`9 dates, ${assets} asset(s)`, maxCall(assets, dates(9)), FDM],
      [`American, ${assets} asset(s)`, maxCall(assets, 'american'), FDM],
    ]),
    ['note, 2 assets, knock-in on the observations', note('observations'), FDM],
    ['note, 2 assets, daily knock-in', note('daily'), FDM],
    ['one factor, 50 dates', maxCall(1, dates(50)), reference],
    ['one factor, 500 dates', maxCall(1, dates(500)), reference],
    ['one factor, American', maxCall(1, 'american'), reference],
  ];
  for (const [name, problem, settings] of rows) {
    await timed(
      problem,
      settings.method === 'fdm' ? { ...FDM, spaceSteps: 16 } : settings,
      FLAT_MEASURES,
    );
    const [plain, risk] = [
      await timed(problem, settings),
      await timed(problem, settings, FLAT_MEASURES),
    ];
    const planned = workFor({ problem, settings }).coreSeconds;
    console.log(
      `${name}: ${plain.seconds.toFixed(3)} s (planned ${planned.toFixed(3)}), ${risk.seconds.toFixed(3)} s with all risk`,
    );
  }
}

export async function run(): Promise<void> {
  await besideQuantLib();
  await byContract();
}
