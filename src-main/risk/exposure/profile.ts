// A portfolio's netted value at later times, just before any payment then, over risk-neutral paths.
import type {
  ExposureProfile,
  ExposureReport,
  ExposureRequest,
} from '../../../src-shared/api/risk.ts';
import { readTime } from '../../../src-shared/experiment/times.ts';
import { discountAt, SAME_TIME } from '../../../src-shared/finance/curves.ts';
import { marketOfAssets } from '../../../src-shared/finance/market.ts';
import { payoff } from '../../../src-shared/finance/payoff.ts';
import type { Standing } from '../../../src-shared/finance/problem.ts';
import { isNote, rulesOf } from '../../../src-shared/finance/products.ts';
import { settled } from '../../../src-shared/finance/standing.ts';
import { unitProblem } from '../../../src-shared/finance/unit-problem.ts';
import { InputError, quoted } from '../../../src-shared/input/input-error.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { range, sum } from '../../math/vectors.ts';
import { powerOfTwoBelow } from '../../pricing/paths/chunks.ts';
import { datesOf } from '../../pricing/paths/payments.ts';
import { isDecided, withoutStanding } from '../../pricing/standing.ts';
import { standardError } from '../../pricing/statistics.ts';
import { REPLICATES } from '../common-paths.ts';
import type { Spread } from '../jobs.ts';
import { isNetworkOf } from '../network-values.ts';
import { reportOn, type Portfolio, type Position } from '../portfolio.ts';
import type { NettingJob } from './jobs.ts';
import { hasFormula } from './values.ts';

const EVEN_TIMES = 12;
const MOST_OWN_TIMES = 24;
/** Each pass aims at this many seconds of one core. The rest are those of one trade on one path. */
const SECONDS = { pass: 15, date: 5e-8, fit: 1e-6, value: 3e-7, network: 1e-5 };
const FIT_PATHS = { least: 2 ** 15, most: 2 ** 20 };
/** The paths of a fit for each one that a user asks for. */
const FIT_SHARE = 32;
const PATHS = { least: 2 ** 13, most: 2 ** 17 };
/** Times × paths. */
const MOST_VALUES = 2 ** 24;

/** Today, the contracts' own dates or maturities if they are few, and even steps between them. */
function usualTimes(positions: Position[]): number[] {
  const options = positions.map(({ problem }) => problem.option);
  const maturities = options.map(({ maturity }) => maturity);
  const horizon = maturities.reduce((a, b) => Math.max(a, b));
  const own =
    [options.flatMap((option) => rulesOf(option).dates(option)), maturities]
      .map((times) => [...new Set(times)])
      .find(({ length }) => length <= MOST_OWN_TIMES) ?? [];
  const even = range(EVEN_TIMES + 1).map((k) => (horizon * k) / EVEN_TIMES);
  const isClear = (time: number): boolean =>
    time === 0 || own.every((it) => Math.abs(it - time) > horizon / EVEN_TIMES / 2);
  return [...new Set([...own, ...even.filter(isClear)])].sort((a, b) => a - b);
}

function readTimes(written: NonNullable<ExposureRequest['times']>, date?: string): number[] {
  return written.map((time) => {
    const years = readTime(time, date);
    if (typeof years === 'string') throw new InputError('times', years);
    if (years >= 0 && years <= LIMITS.maturity) return years;
    throw new InputError(
      'times',
      `${quoted(time)} is not from today up to ${LIMITS.maturity} years on`,
    );
  });
}

/** What a position is sure to be paid, for a notional of 1, and whether anything else may follow. */
function surePayments({ problem: written, mark }: Position): {
  due: NonNullable<Standing['due']>;
  goesOn: boolean;
} {
  const { market, option } = unitProblem(settled(written).problem);
  const { due = [], today } = option.standing ?? {};
  const rest =
    mark.price / (written.option.notional ?? 1) -
    sum(due.map(({ time, amount }) => amount * discountAt(market, time)));
  const last = (time: number): { time: number; amount: number } => ({
    time,
    amount: rest / discountAt(market, time),
  });
  if (isDecided(option))
    return { due: [...due, last(option.paymentTimes?.[0] ?? option.maturity)], goesOn: false };
  // The mark is just what ending the contract pays, if somebody chooses that today.
  const ending = isNote(option) ? 1 : payoff(option, market.spots);
  const chosen = today?.hasChoice && ending > 0 && last(today.paidAt);
  return chosen && Math.abs(chosen.amount / ending - 1) < 1e-9
    ? { due: [...due, chosen], goesOn: false }
    : { due, goesOn: true };
}

function profileOf(values: number[][], level: number): ExposureProfile {
  const meanOf = (side: (a: number, b: number) => number): number[] =>
    values.map((row) => row.reduce((total, value) => total + side(value, 0), 0) / row.length);
  const quantileOf = (row: number[]): number =>
    Float64Array.from(row).sort()[Math.ceil(level * row.length) - 1];
  return {
    expected: meanOf(Math.max),
    expectedNegative: meanOf(Math.min),
    potential: values.map((row) => Math.max(quantileOf(row), 0)),
  };
}

/** [replicate][time][path]: the netted value of the payments that are not yet decided. */
async function sampledValues(
  { market }: Portfolio,
  going: Position[],
  times: number[],
  wanted: number | undefined,
  spread: Spread,
): Promise<{ values: number[][][]; valuedBy: Map<Position, string[]> }> {
  if (going.length === 0 || times.length === 0) {
    return { values: range(REPLICATES).map(() => times.map(() => [0])), valuedBy: new Map() };
  }
  const held = [...new Set(going.flatMap(({ assets }) => assets))].sort((a, b) => a - b);
  const trades = going.map(
    ({ problem: written, assets, quantity, network }): NettingJob['trades'][number] => {
      const today = settled(written).problem;
      const problem = unitProblem(withoutStanding(today));
      const { fixings = assets.map(() => 1), notional = 1 } = today.option;
      const isUsed = network && isNetworkOf(network, today);
      return {
        problem,
        assets: assets.map((asset) => held.indexOf(asset)),
        units: fixings,
        amount: quantity * notional,
        ...(isUsed && { network }),
      };
    },
  );
  const pathsFor = (
    each: (trade: (typeof trades)[number]) => number,
    { least, most }: typeof PATHS,
  ): number => {
    const seconds = sum(
      trades.map((it) => datesOf(it.problem).times.length * SECONDS.date + times.length * each(it)),
    );
    return powerOfTwoBelow(SECONDS.pass / seconds, least, most);
  };
  const fitPaths =
    wanted === undefined
      ? pathsFor(() => SECONDS.fit, FIT_PATHS)
      : powerOfTwoBelow(FIT_SHARE * wanted, FIT_PATHS.least, 4 * FIT_PATHS.most);
  const paths =
    wanted ??
    Math.min(
      pathsFor(({ network }) => (network ? SECONDS.network : SECONDS.value), PATHS),
      powerOfTwoBelow(MOST_VALUES / times.length),
    );
  if (paths * times.length > MOST_VALUES) {
    throw new InputError('paths', `times the number of times must be at most ${MOST_VALUES}`);
  }
  // On one seed, the errors of like trades cancel where the trades do.
  const [{ seed }] = going;
  const fitJobs = trades.map(({ problem }) => ({ problem, times, paths: fitPaths, seed }));
  const fitted = await spread('fitTrade', fitJobs);
  const job = {
    market: marketOfAssets(market, held),
    trades: trades.map((trade, t) => ({ ...trade, ...fitted[t] })),
    ...{ times, paths: Math.ceil(paths / REPLICATES), seed },
  };
  const netted = await spread(
    'nettedValues',
    range(REPLICATES).map((replicate) => ({ ...job, replicate })),
  );
  const valuedBy = going.map((position, t): [Position, string[]] => {
    const counts = netted.flatMap(({ counts }) => counts[t] ?? []);
    const other = hasFormula(trades[t].problem) ? 'formula' : 'regression';
    if (!counts.some(({ covered }) => covered > 0)) return [position, [other]];
    return [position, counts.some(({ outside }) => outside > 0) ? ['network', other] : ['network']];
  });
  return { values: netted.map(({ values }) => values), valuedBy: new Map(valuedBy) };
}

export async function exposure(
  portfolio: Portfolio,
  request: Pick<ExposureRequest, 'times' | 'paths'> & { level: number },
  spread: Spread,
): Promise<ExposureReport> {
  const { market, positions } = portfolio;
  const { level } = request;
  const times = request.times ? readTimes(request.times, market.date) : usualTimes(positions);
  const sure = positions.map(surePayments);
  const going = positions.filter((_, t) => sure[t].goesOn);
  const ahead = [...new Set(times)].filter((time) => time > SAME_TIME).sort((a, b) => a - b);
  const sampled = await sampledValues(portfolio, going, ahead, request.paths, spread);

  const today = sum(positions.map(({ quantity, mark }) => quantity * mark.price));
  const sureAt = (at: number): number =>
    sum(
      positions.flatMap(({ quantity, problem: { option } }, t) =>
        sure[t].due.map(({ time, amount }) =>
          time < at - SAME_TIME
            ? 0
            : quantity * (option.notional ?? 1) * amount * discountAt(market, time),
        ),
      ),
    ) / discountAt(market, at);
  const known = times.map(sureAt);
  const replicates = sampled.values.map((values) =>
    times.map((time, k) =>
      time > SAME_TIME ? values[ahead.indexOf(time)].map((value) => value + known[k]) : [today],
    ),
  );
  const profiles = replicates.map((values) => profileOf(values, level));
  const errorsOf = (key: keyof ExposureProfile): number[] =>
    times.map((_, k) => standardError(profiles.map((profile) => profile[key][k])));
  return {
    times,
    ...profileOf(
      times.map((_, k) => replicates.flatMap((values) => values[k])),
      level,
    ),
    level,
    stderr: {
      expected: errorsOf('expected'),
      expectedNegative: errorsOf('expectedNegative'),
      potential: errorsOf('potential'),
    },
    paths: going.length > 0 ? REPLICATES * (sampled.values[0].at(0)?.length ?? 0) : 0,
    trades: positions.map((position) => ({
      label: position.label,
      valuedBy: sampled.valuedBy.get(position) ?? ['payoff'],
    })),
    ...reportOn(portfolio),
  };
}
