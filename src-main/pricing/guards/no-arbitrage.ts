import { formatValue } from '../../../src-shared/finance/digits.ts';
import type { Problem } from '../../../src-shared/finance/problem.ts';
import type { Greeks, Valuation } from '../../../src-shared/finance/results.ts';
import { unitProblem } from '../../../src-shared/finance/unit-problem.ts';
import type { SolvedMethod } from '../registry.ts';
import { arbitrageLimits, type ArbitrageLimits } from './arbitrage-limits.ts';

/** A sampled value may pass a limit by so many standard errors. */
const STANDARD_ERRORS = 4.5;
/** Beside its stated error, a value may pass a limit by this share: of the limit, or of the legs. */
const SLACK = { price: 1e-4, nearZero: 1e-9, delta: 2e-3, gamma: 1e-2 };

const OUT_OF_RANGE = 'The approximation does not hold in this market. Use quadrature.';
const ROUNDING = 'Rounding has spoilt the result: the vols, rates or weights are too extreme.';
const FEW_PATHS = 'The paths are too few to show what decides this price. Use more paths.';
const CAUSES: Record<SolvedMethod, string> = {
  exact: ROUNDING,
  quadrature: ROUNDING,
  lognormal: OUT_OF_RANGE,
  'reciprocal-gamma': OUT_OF_RANGE,
  'shifted-lognormal': OUT_OF_RANGE,
  ju: OUT_OF_RANGE,
  kirk: OUT_OF_RANGE,
  mc: FEW_PATHS,
  lsm: FEW_PATHS,
  fdm: 'The grid is too coarse or too narrow for this market. Use more steps.',
  sdbs: 'The network is not accurate enough here. Train it for more epochs.',
};

type Stated = Greeks & Pick<Valuation, 'stderr' | 'accuracy'>;

function statedError(
  { stderr, accuracy }: Stated,
  read: (errors: Greeks) => number | null,
): number {
  return STANDARD_ERRORS * ((stderr && read(stderr)) ?? 0) + ((accuracy && read(accuracy)) ?? 0);
}

function priceBreach(
  { price: { from, to }, scale }: ArbitrageLimits,
  values: Stated,
  notional: number,
): string | undefined {
  const error = statedError(values, ({ price }) => price) + SLACK.nearZero * scale;
  const shown = (amount: number): string => formatValue(notional * amount);
  if (values.price > to * (1 + SLACK.price) + error) {
    return `the price, ${shown(values.price)}, is above ${shown(to)}, the value of all that the contract can pay`;
  }
  if (!(values.price < from * (1 - SLACK.price) - error)) return undefined;
  return values.price < 0
    ? 'the price is negative'
    : `the price, ${shown(values.price)}, is below ${shown(from)}, which the contract is worth at any vol`;
}

function greekBreaches(limits: ArbitrageLimits, values: Stated, { market }: Problem): string[] {
  const nameOf = (i: number): string => market.names?.[i] ?? `asset ${i + 1}`;
  const deltas = (limits.delta ?? []).flatMap(({ from, to }, i) => {
    const delta = values.delta[i] ?? 0;
    const slack =
      SLACK.delta * Math.max(to - from, limits.scale / market.spots[i] / market.spots.length);
    const error = statedError(values, (errors) => errors.delta[i]) + slack;
    if (!(delta < from - error || delta > to + error)) return [];
    const isWrongSign = delta < 0 ? from === 0 : to === 0;
    return `the delta of ${nameOf(i)} ${isWrongSign ? 'has the wrong sign' : 'is more than the contract can deliver of it'}`;
  });
  const gammas = market.spots.flatMap((spot, i) => {
    const error =
      statedError(values, (errors) => errors.gamma[i]) + (SLACK.gamma * limits.scale) / spot ** 2;
    const isBreach = limits.isConvex && (values.gamma[i] ?? 0) < -error;
    return isBreach ? `the gamma of ${nameOf(i)} is negative, though the payoff is convex` : [];
  });
  // One of each kind tells the story.
  return [...deltas.slice(0, 1), ...gammas.slice(0, 1)];
}

function exerciseBreaches(valuation: Valuation, { scale }: ArbitrageLimits): string[] {
  const { bounds, corrected } = valuation;
  const best = corrected ?? valuation;
  const slack = SLACK.price * Math.abs(best.price) + SLACK.nearZero * scale;
  const breaches: string[] = [];
  if (bounds?.lower != null && bounds.upper !== null) {
    const error = STANDARD_ERRORS * Math.hypot(bounds.lowerStderr ?? 0, bounds.upperStderr ?? 0);
    if (bounds.lower > bounds.upper + error + slack)
      breaches.push('the lower bound is above the upper');
  }
  return breaches;
}

/** `unit` values the unit problem of `problem`. It gains a warning if it allows an arbitrage. */
export function withArbitrageCheck(
  problem: Problem,
  unit: Valuation,
  method: SolvedMethod,
): Valuation {
  const performances = unitProblem(problem);
  const limits = arbitrageLimits(performances);
  const breachesOf = (values: Stated): string[] => {
    const price = priceBreach(limits, values, problem.option.notional ?? 1);
    return [...(price ? [price] : []), ...greekBreaches(limits, values, performances)];
  };
  const own = breachesOf(unit);
  const corrected = unit.corrected && own.length === 0 ? breachesOf(unit.corrected) : [];
  const breaches = [
    ...own,
    ...corrected.map((text) => `once corrected, ${text}`),
    ...exerciseBreaches(unit, limits),
  ];
  if (breaches.length === 0) return unit;
  const warning = `This result breaks a no-arbitrage limit: ${breaches.join('; ')}. ${CAUSES[method]}`;
  return { ...unit, warnings: [...(unit.warnings ?? []), warning] };
}
