// On a Black-Scholes market, a European payoff reads a few lognormal amounts, its legs: each asset at
// maturity, its geometric mean, or its level on each averaging date. The flat market with one asset
// for each leg, and the legs' forwards and covariance, gives the same price. Every risk then follows
// from that market's Δ and cross gammas.
import { cashToCome } from '../../src-shared/finance/curves.ts';
import type { EventKind } from '../../src-shared/finance/events.ts';
import { averagingOf, type Averaging } from '../../src-shared/finance/products/option.ts';
import type { Market } from '../../src-shared/finance/market.ts';
import {
  joinGreeks,
  mapGreeks,
  RISK_MEASURES,
  type Entry,
} from '../../src-shared/finance/measures.ts';
import { withStrike } from '../../src-shared/finance/payoff.ts';
import type { FlatProblem, Option, Problem } from '../../src-shared/finance/problem.ts';
import type { Greeks, Valuation } from '../../src-shared/finance/results.ts';
import { dot, scale, sum } from '../math/vectors.ts';
import { correlationOf, legLawOf, type Leg, type LegLaw } from '../models/lognormal-law.ts';
import { greeksFromX, quoteRiskOf, type LogDerivatives } from '../models/model-risk.ts';
import { modelOf, type Model } from '../models/model.ts';
import type { Order, Solver } from './solver.ts';
import { VolRisk } from './vol-risk.ts';

/** A formula's cost grows as the cube of this. */
const MOST_LEGS = 130;

interface Equivalent {
  model: Model;
  averaging: Averaging;
  legs: Leg[];
  law: LegLaw;
  flat: FlatProblem<Option>;
  paidAt: number;
}

/** Whether each date of an asset is a leg of its own. */
const isSplit = (option: Option): boolean => option.type === 'basket' && !!option.averaging;

function equivalentOf({ market, option }: Problem<Option>): Equivalent {
  const { maturity } = option;
  const model = modelOf(market, maturity);
  const averaging = averagingOf(option, market.spots.length);
  const { times, weight, known, inLogs } = averaging;
  const legs = model.assets.flatMap((_, asset): Leg[] =>
    isSplit(option)
      ? times.map((time) => ({ asset, weights: times.map((other) => +(other === time)) }))
      : [{ asset, weights: times.map(() => weight) }],
  );
  const law = legLawOf(model, times, legs);
  const logScales = model.assets.map(({ scale }) => times.map((time) => Math.log(scale(time))));
  const spots = legs.map(({ asset, weights }, l) =>
    Math.exp(
      (inLogs ? known[asset] : 0) +
        dot(weights, logScales[asset]) +
        law.means[l] +
        law.covariance[l][l] / 2,
    ),
  );
  const correlation = correlationOf(law.covariance);
  const { paymentTimes, averaging: _dates, averaged: _past, ...plain } = option;
  if (isSplit(option) && plain.type === 'basket') {
    const fixed = model.assets.map(({ escrow }, i) => known[i] + weight * sum(times.map(escrow)));
    plain.strike -= dot(plain.weights, fixed);
    plain.weights = legs.map(({ asset }) => weight * plain.weights[asset]);
  }
  const vols = law.covariance.map((row, l) => Math.sqrt(row[l] / maturity));
  const flat = {
    market: { rate: 0, spots, vols, dividends: spots.map(() => 0), correlation },
    option: plain,
  };
  return { model, averaging, legs, law, flat, paidAt: paymentTimes?.[0] ?? maturity };
}

type Linear = (greeks: Greeks) => Greeks;

/**
 * The price's second derivatives in the legs' logs, as its vegas and correlation risk imply them. They
 * are `bends` again for a true price, but not for an approximation, which solves no equation.
 */
function impliedBends(
  flat: FlatProblem,
  greeks: Greeks,
  bends: number[][],
  byLog: number[],
): number[][] {
  const { vols, correlation } = flat.market;
  const { vega, correlationRisk } = greeks;
  if (!vega || !correlationRisk) return bends;
  const years = flat.option.maturity;
  return bends.map((row, l) => {
    if (vols[l] === 0) return row;
    const implied = row.map((bend, m) =>
      vols[m] === 0 ? bend : (correlationRisk[l][m] ?? NaN) / (years * vols[l] * vols[m]),
    );
    const others = sum(implied.map((bend, m) => correlation[l][m] * vols[m] * bend));
    return implied.with(l, byLog[l] + ((vega[l] ?? NaN) / years - others) / vols[l]);
  });
}

/** From the flat market's Greeks to the quoted market's. */
function chainRuleOf({ problem, measures }: Order<unknown, Option, Market>): Linear {
  const { model, averaging, legs, law, flat, paidAt } = equivalentOf(problem);
  const { assets } = model;
  const { times } = averaging;
  const { periods, periodWeights } = law;
  const quoteRisk = quoteRiskOf(problem.market, problem.option.maturity);
  const discount = model.discount(paidAt);
  const forwards = flat.market.spots;
  return (undiscounted) => {
    const greeks = mapGreeks(undiscounted, (value) => discount * value);
    const { price } = greeks;
    const byLog = forwards.map((forward, l) => forward * (greeks.delta[l] ?? NaN));
    const bends = forwards.map((forward, l) =>
      forwards.map(
        (other, m) =>
          forward * other * (greeks.crossGamma?.[l][m] ?? NaN) + (l === m ? byLog[l] : 0),
      ),
    );
    // The mean of the price's derivatives in x during a period.
    const during = (p: number, inLegs: number[][]): LogDerivatives => {
      const [first, second] = [assets.map(() => 0), assets.map(() => assets.map(() => 0))];
      legs.forEach(({ asset }, l) => {
        if (periodWeights[l][p] === 0) return;
        first[asset] += periodWeights[l][p] * byLog[l];
        legs.forEach((other, m) => {
          second[asset][other.asset] += periodWeights[l][p] * periodWeights[m][p] * inLegs[l][m];
        });
      });
      return { value: price, first, second };
    };
    const implied = impliedBends(flat, greeks, bends, byLog);
    const { theta } = greeksFromX(model, during(0, implied));
    const today = { ...greeksFromX(model, during(0, bends)), theta };
    if (measures.length === 0) return today;

    const vols = new VolRisk(model);
    periods.forEach(({ middle, years }, p) =>
      vols.addEverywhere(middle, years, during(p, implied)),
    );
    const { byVol, correlationRisk } = vols;
    const byLogScale = times.map((_, k) =>
      assets.map((_, i) =>
        sum(legs.map(({ asset, weights }, l) => (asset === i ? weights[k] * byLog[l] : 0))),
      ),
    );
    // An escrow acts as a cut in the strike, and the price is homogeneous in that and the forwards.
    const written = problem.option;
    const byCut = (sum(byLog) - price) / (withStrike(flat.option).strike || Infinity);
    const byEscrow =
      written.type === 'basket' && isSplit(written)
        ? times.map(() => scale(written.weights, averaging.weight * byCut))
        : undefined;
    const byLogDiscount = times.map((_, k) => (k === 0 ? price : 0));
    const risk = quoteRisk({
      times,
      paidAt: times.map(() => paidAt),
      byLogDiscount,
      byLogScale,
      byEscrow,
      byVol,
    });
    return { ...risk, ...today, correlationRisk };
  };
}

/** A method that states errors gives a true price, so its gammas say all. */
function gammasOf({ price, delta, gamma, theta, crossGamma }: Greeks): Greeks {
  return { price, delta, gamma, theta, crossGamma };
}

/** Errors of different measures and legs may all fall the same way, so none may cancel another. */
function errorsAfter(linear: Linear, all: Greeks): Greeks {
  const errors = gammasOf(all);
  // Past a few legs, neighbours share a group: they are one asset's dates, and add with one sign.
  const size = Math.ceil(errors.delta.length / 8);
  const groupOf = ({ quantity, assets }: Entry): string =>
    `${quantity} ${Math.floor(assets[0] / size)}`;
  const groups = new Set<string>();
  mapGreeks(errors, (_, entry) => groups.add(groupOf(entry)).size);
  const parts = [...groups].map((group) =>
    linear(mapGreeks(errors, (error, entry) => (groupOf(entry) === group ? error : 0))),
  );
  return joinGreeks(parts, (values) => sum(values.map(Math.abs)));
}

function valuationAfter(linear: Linear, valuation: Valuation): Valuation {
  const { stderr, accuracy, warnings, missing, settings } = valuation;
  return {
    ...{ warnings, missing, settings },
    ...linear(stderr || accuracy ? gammasOf(valuation) : valuation),
    ...(stderr && { stderr: errorsAfter(linear, stderr) }),
    ...(accuracy && { accuracy: errorsAfter(linear, accuracy) }),
  };
}

function whyNoLegs({ market, option }: Problem<Option>): string | undefined {
  if (!option.averaging) return undefined;
  const legs = market.spots.length * option.averaging.times.length;
  if (isSplit(option)) {
    return legs > MOST_LEGS
      ? `A formula takes up to ${MOST_LEGS} levels in a mean, and this one has ${legs}. Use mc.`
      : undefined;
  }
  if (option.type !== 'geometric')
    return 'No formula covers the best or the worst of several means. Use mc.';
  return market.spots.some((_, i) => cashToCome(market, i).length > 0)
    ? 'With cash dividends a geometric mean is not lognormal. Use mc.'
    : undefined;
}

/** Lets a solver of European options on flat markets take any Black-Scholes market, and these events. */
export function throughFlatEquivalent<Settings extends object, Part>(
  solver: Solver<Settings, Part>,
  events: EventKind[] = ['payment lag'],
): Solver<Settings, Part, Option, Market> {
  const flatOrder = (order: Order<Settings, Option, Market>): Order<Settings> => ({
    ...order,
    problem: equivalentOf(order.problem).flat,
    measures: ['crossGamma', 'vega', 'correlationRisk'],
    cases: undefined,
  });
  return {
    handles: {
      ...solver.handles,
      models: ['flat', 'black-scholes'],
      events,
      measures: RISK_MEASURES,
    },
    threaded: solver.threaded,
    unsupported(order) {
      const why = whyNoLegs(order.problem) ?? solver.unsupported?.(flatOrder(order));
      const isLegs = why && isSplit(order.problem.option) && !why.endsWith('mc.');
      return isLegs ? `Each averaging date counts as an asset here. ${why}` : why;
    },
    refuse: (order) => solver.refuse?.(flatOrder(order)),
    coreSeconds: (order) => solver.coreSeconds(flatOrder(order)),
    partCount: (order) => solver.partCount(flatOrder(order)),
    runPart: (order, part, context) => solver.runPart(flatOrder(order), part, context),
    combine: (order, parts) => ({
      valuation: valuationAfter(
        chainRuleOf(order),
        solver.combine(flatOrder(order), parts).valuation,
      ),
    }),
  };
}
