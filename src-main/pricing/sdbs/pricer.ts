// A stored network as a pricer: checks a request, and answers it in the contract's own terms.
import { riskMeasuresOf } from '../../../src-shared/finance/measures.ts';
import { problemOf, type StoredModel } from '../../../src-shared/finance/network.ts';
import type { BatchQuote, BatchRequest } from '../../../src-shared/finance/network.ts';
import type { Quote, QuoteRequest, StoredNetwork } from '../../../src-shared/finance/network.ts';
import { SAME_TIME } from '../../../src-shared/finance/curves.ts';
import type { NoteState, FlatProblem } from '../../../src-shared/finance/problem.ts';
import { stateToday, isNote } from '../../../src-shared/finance/products.ts';
import { baseScenario } from '../../../src-shared/finance/scenario-check.ts';
import type { ScenarioQuote } from '../../../src-shared/finance/scenario.ts';
import {
  performances,
  unitProblem,
  valuationForTerms,
} from '../../../src-shared/finance/unit-problem.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { withMeasures } from '../guards/asked-measures.ts';
import { datedNetwork } from './dated/pricer.ts';
import { europeanNetwork } from './european/pricer.ts';
import { familyOf } from './family/kind.ts';
import type { NetworkKind } from './network-kind.ts';
import { withLimits } from './quote-limits.ts';

const [european, dated] = [europeanNetwork, datedNetwork].map(withLimits);
const [europeanFamily, datedFamily] = [europeanNetwork, datedNetwork].map(familyOf).map(withLimits);

export const NETWORK_KINDS: Record<StoredNetwork['form'], NetworkKind> = {
  raw: european,
  standardized: european,
  tuned: european,
  extreme: european,
  family: europeanFamily,
  'rainbow-family': europeanFamily,
  dated,
  'dated-tie': dated,
  'dated-family': datedFamily,
  'model-raw': dated,
  'model-standardized': dated,
};

function checkSpots({ market }: FlatProblem, spots: number[], field: () => string): void {
  if (spots.length !== market.spots.length) {
    const message = `the network has ${market.spots.length} assets, but ${spots.length} spots were given`;
    throw new InputError(field(), message);
  }
  const wrong = spots.findIndex((spot) => !(spot > 0 && spot < Infinity));
  if (wrong >= 0) throw new InputError(`${field()}[${wrong}]`, 'must be a number above 0');
}

function checkTime({ option }: FlatProblem, time: number, field: () => string): void {
  if (time >= 0 && time < option.maturity) return;
  throw new InputError(field(), `must be from 0 up to, but below, the maturity ${option.maturity}`);
}

function checkFinite(values: number[], field: () => string): void {
  if (values.every(Number.isFinite)) return;
  throw new InputError(field(), 'the network overflows here, far outside its trained region');
}

export function stateAt(
  { option }: FlatProblem,
  time: number,
  given: Partial<NoteState> = {},
): NoteState {
  const today = stateToday(option);
  const { missedCoupons = today.missedCoupons, knockedIn = today.knockedIn } = given;
  const refuse = (key: keyof NoteState, message: string): never => {
    throw new InputError(`state.${key}`, message);
  };
  if (!isNote(option)) {
    if (missedCoupons !== 0) refuse('missedCoupons', 'applies to notes alone');
    if (knockedIn) refuse('knockedIn', 'applies to notes alone');
    return today;
  }
  const passed = option.observations.times.filter((date) => date <= time + SAME_TIME).length;
  const most = option.memory ? today.missedCoupons + (option.couponBarrier > 0 ? passed : 0) : 0;
  if (!Number.isInteger(missedCoupons) || missedCoupons < 0 || missedCoupons > most) {
    const why = option.memory
      ? `at most ${most} can have been missed by then`
      : 'this note has no memory';
    refuse('missedCoupons', `must be a whole number from 0 to ${most}: ${why}`);
  }
  if (
    knockedIn &&
    !today.knockedIn &&
    (option.knockInObserved === 'maturity' || option.knockIn === 0)
  ) {
    refuse('knockedIn', 'cannot be true: this note has no knock-in before maturity');
  }
  if (!knockedIn && today.knockedIn) refuse('knockedIn', 'cannot be false: a knock-in is for good');
  return { missedCoupons, knockedIn };
}

const units = new WeakMap<StoredModel, StoredModel>();

export function inUnits(network: StoredNetwork): StoredNetwork {
  const { model } = network;
  const problem = unitProblem(network.problem);
  if (!model) return { ...network, problem };
  // The same object each time, so that quotes share what is worked out from it.
  const unit = units.get(model) ?? { ...model, market: unitProblem(problemOf(network)).market };
  units.set(model, unit);
  return { ...network, problem, model: unit };
}

/**
 * A stored network's price, Greeks and cross gammas at one point: the mean of its members. A family
 * may be given `moved`, its problem in another market.
 */
export function quote(
  network: StoredNetwork,
  request: QuoteRequest & { effort?: number },
  moved?: FlatProblem,
): Quote {
  const { problem } = network;
  const { spots, time = 0, errorBar } = request;
  checkSpots(problem, spots, () => 'spots');
  checkTime(problem, time, () => 'time');
  const measures = riskMeasuresOf(request.measures, network.model?.market);
  const unit = NETWORK_KINDS[network.form].quote(inUnits(network), {
    spots: performances(problem.option, spots),
    time,
    state: stateAt(problem, time, request.state),
    measures,
    errorBar,
    effort: request.effort,
    moved: moved && unitProblem(moved),
  });
  checkFinite([unit.price, ...unit.delta, ...unit.gamma, unit.theta].map(Number), () => 'spots');
  const { crossGamma } = valuationForTerms(problem.option, unit);
  const asked = valuationForTerms(
    problem.option,
    withMeasures(unit, measures, network.model?.market),
  );
  const warnings = [...asked.warnings, ...(network.model?.warnings ?? [])];
  return { spots, time, ...asked, warnings, crossGamma: crossGamma as number[][] };
}

/** Prices and deltas, and on request gammas and thetas, at many points. */
export function quoteBatch(network: StoredNetwork, request: BatchRequest): BatchQuote {
  const { problem } = network;
  const { spots, times, allGreeks } = request;
  const hasExercise = !isNote(problem.option) && !!problem.option.exercise;
  const { fixings, notional = 1 } = problem.option;
  if (times.length !== 1 && times.length !== spots.length) {
    throw new InputError('times', `must hold one time, or one for each of ${spots.length} points`);
  }
  spots.forEach((point, p) => checkSpots(problem, point, () => `spots[${p}]`));
  times.forEach((time, p) => checkTime(problem, time, () => `times[${p}]`));
  const earliest = times.reduce((a, b) => Math.min(a, b), Infinity);

  const unit = inUnits(network);
  const { vols, dividends, correlation, rate, strike } = baseScenario(unit.problem);
  const rows = NETWORK_KINDS[network.form].quoteScenarios(unit, {
    scenarios: spots.map((point, p) => ({
      spots: fixings ? performances(problem.option, point) : point,
      time: times[times.length > 1 ? p : 0],
      vols,
      dividends,
      correlation,
      rate,
      strike,
    })),
    measures: allGreeks ? ['delta', 'gamma', 'theta'] : ['delta'],
    state: stateAt(problem, earliest, request.state),
  }) as (ScenarioQuote & { delta: number[]; gamma: number[]; theta: number })[];
  rows.forEach(({ price, delta, gamma, theta }, p) => {
    checkFinite(
      allGreeks ? [price, ...delta, ...gamma, theta] : [price, ...delta],
      () => `spots[${p}]`,
    );
  });
  const bySpots = (values: number[], order: number): number[] =>
    !fixings && notional === 1
      ? values
      : values.map((value, i) => (value * notional) / (fixings?.[i] ?? 1) ** order);
  return {
    price: rows.map(({ price }) => price * notional),
    delta: rows.map(({ delta }) => bySpots(delta, 1)),
    ...(allGreeks && {
      gamma: rows.map(({ gamma }) => bySpots(gamma, 2)),
      theta: rows.map(({ theta }) => theta * notional),
    }),
    ...(hasExercise && { exercise: rows.map(({ exercise }) => !!exercise) }),
    outside: rows.map(({ outside }) => outside),
  };
}
