// The network under local vol, with default settings, beside Monte Carlo. The surfaces are invented.
// ROWS=note,bermudan chooses rows, MARKET=2 another market, and SEED=2 another seed.
import { parseProblem } from '../src-shared/experiment/experiment-schema.ts';
import type { OptionFields } from '../src-shared/experiment/experiment.ts';
import type { Quantity } from '../src-shared/finance/measures.ts';
import type { Problem } from '../src-shared/finance/problem.ts';
import type { Greeks, Valuation } from '../src-shared/finance/results.ts';
import { chosen, errorIn, interval, timed } from './dated-support.ts';
import { skewedMarket } from './quoted-markets.ts';

const MARKET = Number(process.env.MARKET ?? 7);
const SDBS = { method: 'sdbs' } as const;

const NOTE: OptionFields = {
  type: 'autocallable',
  fixings: 'spots',
  maturity: 3,
  observations: { every: 0.25 },
  coupon: 0.03,
  couponBarrier: 0.7,
  memory: true,
  knockIn: 0.6,
};
const STEP_DOWN = [null, 1, 1, 1, 0.95, 0.95, 0.95, 0.95, 0.9, 0.9, 0.9, 0.9];

const onSurfaces = (assets: number, option: OptionFields): Problem =>
  parseProblem({ market: skewedMarket(assets, MARKET), option });

function put(type: 'basket' | 'worst-of', assets: number, isBermudan: boolean): Problem {
  return onSurfaces(assets, {
    ...{ type, right: 'put', strike: 100, maturity: 1 },
    ...(type === 'basket' && { weights: new Array<number>(assets).fill(1 / assets) }),
    ...(isBermudan && { exercise: { every: 1 / 12 } }),
  });
}

const inPoints = (share: number): string => `${(1e4 * Math.abs(share)).toFixed(2)} bp`;
const inPercent = (share: number): string => `${(100 * share).toPrecision(2)}%`;

/** A measure's largest standard error, over its largest entry. */
function noiseIn(name: Quantity, values: Greeks, errors?: Greeks): number {
  const [size, error] = [values, errors].map((one) =>
    Math.max(...[one?.[name]].flat(3).map((it) => Math.abs(Number(it)))),
  );
  return error / size;
}

function correctedOf({ corrected }: Valuation): NonNullable<Valuation['corrected']> {
  if (!corrected) throw new Error('The network gave no correction.');
  return corrected;
}

async function note(): Promise<string> {
  const problem = onSurfaces(3, { ...NOTE, autocall: STEP_DOWN });
  const network = await timed(problem, SDBS, ['vega', 'vegaMap']);
  const paths = await timed(problem, { method: 'mc', paths: 2 ** 23 }, ['vega', 'vegaMap']);
  const [own, truth, corrected] = [
    network.valuation,
    paths.valuation,
    correctedOf(network.valuation),
  ];
  const greeks = ['delta', 'gamma', 'vega', 'vegaMap'] as const;
  const noises = (values: Greeks, errors?: Greeks): string =>
    greeks.map((name) => `${name} ${inPercent(noiseIn(name, values, errors))}`).join(', ');
  const misses = (found: Greeks): string =>
    [
      `price ${inPoints(found.price - truth.price)}`,
      ...greeks.slice(0, 3).map((name) => `${name} ${inPercent(errorIn([name], found, truth))}`),
    ].join(', ');
  return [
    `${corrected.price.toFixed(5)}. Against mc, its own values miss by: ${misses(own)}. Corrected: ${misses(corrected)}.`,
    `  sdbs in ${network.time}, stated errors: price ${inPoints(corrected.stderr.price)}, ${noises(corrected, corrected.stderr)}`,
    `  mc in ${paths.time}, stated errors: price ${inPoints(truth.stderr?.price ?? NaN)}, ${noises(truth, truth.stderr)}`,
  ].join('\n');
}

async function bounded(problem: Problem): Promise<string> {
  const { valuation, time } = await timed(problem, SDBS);
  const { valuation: rule, time: ruleTime } = await timed(problem, { method: 'lsm' });
  const { from, to } = interval(valuation);
  const width =
    problem.option.type === 'autocallable' ? inPoints(to - from) : inPercent((to - from) / to);
  return `${from.toFixed(5)} to ${to.toFixed(5)}, a 95% interval of ${width}, in ${time}. lsm gives ${rule.price.toFixed(5)} ± ${rule.stderr?.price.toFixed(5)} in ${ruleTime}.`;
}

async function european(problem: Problem): Promise<string> {
  const { valuation, time } = await timed(problem, SDBS);
  const { valuation: truth, time: pathTime } = await timed(problem, {
    method: 'mc',
    paths: 2 ** 22,
  });
  const [own, corrected] = [valuation, correctedOf(valuation)].map(({ price }) =>
    inPoints((price - truth.price) / 100),
  );
  return `${valuation.price.toFixed(4)} in ${time}. Of the underlying, its own price misses mc by ${own} and the corrected by ${corrected}. mc states ${inPoints((truth.stderr?.price ?? NaN) / 100)} in ${pathTime}.`;
}

const ROWS: Record<string, () => Promise<string>> = {
  note,
  'issuer-call': () => bounded(onSurfaces(3, { ...NOTE, issuerCall: true })),
  'bermudan-worst-of-3': () => bounded(put('worst-of', 3, true)),
  'bermudan-worst-of-5': () => bounded(put('worst-of', 5, true)),
  'bermudan-basket-5': () => bounded(put('basket', 5, true)),
  'bermudan-basket-20': () => bounded(put('basket', 20, true)),
  'european-worst-of-10': () => european(put('worst-of', 10, false)),
  'european-basket-10': () => european(put('basket', 10, false)),
};

export async function run(): Promise<void> {
  for (const [name, row] of chosen(ROWS)) console.log(`${name}: ${await row()}`);
}
