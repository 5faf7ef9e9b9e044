import { BASIC_MEASURES, buildGreeks, mapGreeks } from '../../../../src-shared/finance/measures.ts';
import { riskMeasuresOf, type Quantity } from '../../../../src-shared/finance/measures.ts';
import type { StoredNetwork } from '../../../../src-shared/finance/network.ts';
import { SAME_TIME } from '../../../../src-shared/finance/curves.ts';
import { payoff } from '../../../../src-shared/finance/payoff.ts';
import { eventKinds, isNote } from '../../../../src-shared/finance/products.ts';
import type { FullScenario, ScenarioQuote } from '../../../../src-shared/finance/scenario.ts';
import { InputError } from '../../../../src-shared/input/input-error.ts';
import { groupBy } from '../../../../src-shared/group-by.ts';
import { ensembleOf, type Estimate } from '../ensemble.ts';
import { hasContinuousGradient } from '../evaluation/correction.ts';
import { correctionWarnings, noErrorBar } from '../evaluation/error-bars.ts';
import { withEvaluator, type Evaluator } from '../evaluation/evaluator.ts';
import { greeksAt, meanJets, type Point } from '../evaluation/greeks.ts';
import { OUTSIDE, type NetworkKind, type UnitQuote } from '../network-kind.ts';
import type { UnitQuoteRequest, UnitScenarios } from '../network-kind.ts';
import { exercisedNow } from './exercise.ts';
import { needsNoModel } from './model/stand-in.ts';
import { jetsIn } from './own-greeks.ts';
import { formsFor, PeriodNetworks, periodSize } from './period-networks.ts';
import { DATED_EVENTS, periodsOf } from './periods.ts';
import { sampledAt } from './sampling/sampler.ts';
import { outsideTest } from './training/period-points.ts';

/** Jet channels spent on one quote's paths, over all members: a few seconds' work. */
const PATH_BUDGET = 2 ** 20;
/** A time this near an exercise date is on it. */
const HALF_A_DAY = 0.5 / 365;
/** The networks are smooth and run in float64, so a tiny one-sided bump gives their slope. */
const VOL_BUMP = 1e-6;

const bermudanWarning = (dates: number): string =>
  `This is the Bermudan with ${dates} dates, floored at the payoff. The American is worth a little more.`;

/** Where a quote stands among the periods. */
interface Place {
  /** The one that goes on from `time`. */
  period: number;
  time: number;
  /** The value of each 1 that the holder gets by exercising first, which a lag discounts. 0 when that is not allowed. */
  exerciseWorth: number;
}

function locate(
  { dates }: StoredNetwork,
  { periods, model }: PeriodNetworks,
  asked: number,
): Place {
  // A quote is never moved across an ex-date, since its spots would then mean something else.
  const isAcross = (end: number): boolean =>
    !!model?.centre.exDates.some((it) => it > end + SAME_TIME !== it > asked + SAME_TIME);
  const date = periods.find(
    ({ start, end, isLast, event }) =>
      event.kind === 'exercise' &&
      !isLast &&
      asked > 0 &&
      Math.abs(end - asked) <= Math.min(HALF_A_DAY, (end - start) / 4) &&
      !isAcross(end),
  );
  const time = date?.end ?? asked;
  const period = periods.findIndex(({ end, isLast }) => isLast || end > time + SAME_TIME);
  const delay = date && model ? model.worthAt(time, date.event.paidAt) / model.worthAt(time) : 1;
  return { period, time, exerciseWorth: date || dates ? delay : 0 };
}

function checkAboveEscrow({ model }: PeriodNetworks, { spots, time }: Point): void {
  const { assets = [], exDates = [] } = model?.centre ?? {};
  const asset = exDates.length > 0 ? assets.findIndex((it, i) => spots[i] <= it.escrow(time)) : -1;
  if (asset < 0) return;
  throw new InputError(
    `spots[${asset}]`,
    'must be above the value of the cash dividends still to come',
  );
}

export function withChains<T>(
  network: StoredNetwork,
  use: (chains: PeriodNetworks[], evaluator: Evaluator) => T,
): T {
  const chains = network.models.map((numbers) => {
    const chain = new PeriodNetworks(network, network);
    chain.numbers.set(numbers);
    return chain;
  });
  return withEvaluator(network, (evaluator) => use(chains, evaluator));
}

function quote(network: StoredNetwork, request: UnitQuoteRequest): UnitQuote {
  const { spots, state, moved } = request;
  const { dates, activation } = network;
  const isSmooth = hasContinuousGradient(activation);
  const errorBar = request.errorBar && isSmooth;
  return withChains(network, (centres, evaluator) => {
    const chains = moved ? centres.map((chain) => chain.inMarket(moved.market)) : centres;
    const { problem } = chains[0];
    const { periods } = chains[0];
    const { period, time, exerciseWorth } = locate(network, chains[0], request.time);
    const mayExercise = exerciseWorth > 0;
    const start = { period, time, spots, state };
    checkAboveEscrow(chains[0], start);
    const withRisk = isSmooth && request.measures.some((measure) => measure !== 'crossGamma');
    const paths = Math.max(
      PATH_BUDGET / (spots.length + 2) / (periods.length - period) / chains.length,
      512,
    );
    const members = chains.map((chain, seed): Estimate => {
      const sampling = {
        paths:
          errorBar || withRisk
            ? Math.max(Math.min(paths, 2 ** 15) * (request.effort ?? 1), 256)
            : 0,
        seed,
        withRisk,
      };
      const sampled = sampledAt(chain, evaluator, start, sampling);
      return errorBar ? sampled : { own: sampled.own };
    });
    const { spread: _, ...waiting } = ensembleOf(members);
    const here = { ...problem, market: { ...problem.market, spots } };
    const warnings = [
      ...(outsideTest(problem)(spots, time) ? [OUTSIDE] : []),
      ...(request.errorBar && !isSmooth ? [noErrorBar(activation)] : []),
      ...(waiting.warnings ?? []),
      ...correctionWarnings(here, waiting),
      ...(dates ? [bermudanWarning(dates)] : []),
    ];
    if (isNote(problem.option) || !problem.option.exercise) return { ...waiting, warnings };

    const paid = exercisedNow(problem, spots);
    const now = { ...paid, ...mapGreeks(paid, (value) => value * exerciseWorth) };
    const exercise =
      mayExercise && now.price > 0 && now.price >= (waiting.corrected ?? waiting).price;
    const floored = (bound: number | null): number | null =>
      mayExercise && bound !== null ? Math.max(bound, now.price) : bound;
    const { bounds } = waiting;
    const sides = bounds && {
      bounds: {
        ...bounds,
        lower: floored(bounds.lower),
        upper: floored(bounds.upper),
        ...(dates && { upper: null, upperStderr: null }),
      },
    };
    if (!exercise) return { ...waiting, ...sides, exercise, warnings };
    const values = mapGreeks(now, (value) => value);
    const corrected = errorBar ? { corrected: { ...values, stderr: mapGreeks(now, () => 0) } } : {};
    return { ...now, ...corrected, ...sides, exercise, warnings };
  });
}

/** The places of the items that share each key. */
function groupsOf<Item>(items: Item[], keyOf: (item: Item) => unknown): number[][] {
  return [...groupBy(items.keys(), (p) => keyOf(items[p])).values()];
}

/** The mean of `chains`, which are in one market, at the scenarios' spots and times. */
function valuesOf(
  network: StoredNetwork,
  chains: PeriodNetworks[],
  evaluator: Evaluator,
  { scenarios, measures, state }: UnitScenarios,
): ScenarioQuote[] {
  const { problem } = network;
  const { option } = problem;
  const points = scenarios.map(({ spots, time }) => ({
    spots,
    ...locate(network, chains[0], time),
  }));
  for (const point of points) checkAboveEscrow(chains[0], point);
  const rows = new Array<ScenarioQuote>(points.length);
  for (const group of groupsOf(points, ({ period }) => period)) {
    const own = group.map((p) => points[p]);
    const place = { period: own[0].period, state };
    const along = meanJets(chains.map((chain) => jetsIn(chain, evaluator, place, own)));
    greeksAt(along, own, measures).forEach((row, k) => (rows[group[k]] = row as ScenarioQuote));
  }
  if (isNote(option) || !option.exercise) return rows;
  points.forEach(({ spots, exerciseWorth }, p) => {
    const now = exerciseWorth && exerciseWorth * payoff(option, spots);
    if (!(rows[p].exercise = now > 0 && now >= rows[p].price)) return;
    const { delta, gamma } = exercisedNow(problem, spots);
    Object.assign(rows[p], {
      price: now,
      delta: delta.map((it) => exerciseWorth * Number(it)),
      gamma: gamma.map((it) => exerciseWorth * Number(it)),
      theta: 0,
    });
  });
  return rows;
}

/** Vega is a family's own slope in each vol, so it must have seen every vol move. */
function bulkMeasures({ problem, ranges }: StoredNetwork): Quantity[] {
  const hasVega = ranges && ranges.vol > 0 && problem.market.vols.every((vol) => vol > 0);
  return hasVega ? [...BASIC_MEASURES, 'vega'] : [...BASIC_MEASURES];
}

function quoteScenarios(network: StoredNetwork, request: UnitScenarios): ScenarioQuote[] {
  const { problem, ranges } = network;
  const { scenarios, state } = request;
  const risks = riskMeasuresOf(request.measures);
  const nulls = buildGreeks(problem.market.spots.length, risks, () => null);
  const measures = BASIC_MEASURES.filter((measure) => request.measures.includes(measure));
  const withVega = risks.includes('vega') && bulkMeasures(network).includes('vega');
  const isOutside = outsideTest(problem);
  const quotes = new Array<ScenarioQuote>(scenarios.length);
  const keys = new Map<number[], [number[][], string]>();
  /** A ladder's scenarios share their market's very arrays, which saves spelling it out. */
  function marketOf({ vols, correlation }: FullScenario): string {
    if (keys.get(vols)?.[0] !== correlation)
      keys.set(vols, [correlation, [vols, correlation].join()]);
    return keys.get(vols)![1];
  }
  withChains(network, (centres, evaluator) => {
    for (const group of groupsOf(scenarios, ranges ? marketOf : () => '')) {
      const own = group.map((p) => scenarios[p]);
      const [{ vols, correlation }] = own;
      const valuesAt = (moved: number[], wanted: Quantity[]): ScenarioQuote[] => {
        const chains = ranges
          ? centres.map((it) => it.inMarket({ vols: moved, correlation }))
          : centres;
        return valuesOf(network, chains, evaluator, { scenarios: own, measures: wanted, state });
      };
      const bumped = (withVega ? vols : []).map((vol, i) =>
        valuesAt(vols.with(i, vol + VOL_BUMP), []),
      );
      valuesAt(vols, measures).forEach((row, k) => {
        if (withVega) row.vega = bumped.map((up) => (up[k].price - row.price) / VOL_BUMP);
        row.outside = isOutside(own[k].spots, own[k].time);
        quotes[group[k]] = risks.length > 0 ? { ...nulls, ...row } : row;
      });
    }
  });
  return quotes;
}

export const datedNetwork: NetworkKind = {
  expected(network) {
    const { problem, model, sizes, dates } = network;
    const kinds = eventKinds(problem.option);
    if ((!model && kinds.length === 0) || !kinds.every((kind) => DATED_EVENTS.includes(kind))) {
      throw new InputError(
        'form',
        'dated is the form of early exercise, and of notes with no daily watch',
      );
    }
    if (network.form.startsWith('model') && kinds.some((kind) => kind !== 'payment lag'))
      throw new InputError(
        'form',
        `${network.form} is a form of European options, and this contract has dates`,
      );
    if (!model && !needsNoModel(problem))
      throw new InputError('model', 'is required for this contract');
    if ((dates !== undefined) !== kinds.includes('American exercise')) {
      throw new InputError('dates', 'is for an American option, which must have it');
    }
    const forms = formsFor(network);
    return {
      inputs: forms.inputCount,
      numbers: periodsOf(network).length * periodSize(forms, sizes),
    };
  },
  quote,
  quoteScenarios,
  bulkMeasures,
};
