// On a Black-Scholes market, a European payoff reads a few lognormal amounts, its legs: each asset at
// maturity, its geometric mean, or its level on each averaging date. The flat market with one asset
// for each leg, and the legs' forwards and covariance, gives the same price. Every risk then follows
// from that market's Δ and cross gammas.
import { cashToCome } from '../../src-shared/finance/curves.ts';
import { averagingOf, type Averaging, type EventKind } from '../../src-shared/finance/events.ts';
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
import { greeksFromX, quoteRiskOf } from '../models/model-risk.ts';
import { modelOf, type Model } from '../models/model.ts';
import type { LogDerivatives } from './lifetime-risk.ts';
import type { Order, Solver } from './solver.ts';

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

/** From the flat market's Greeks to the quoted market's. */
function chainRuleOf({ problem, measures }: Order<unknown, Option, Market>): Linear {
  const { model, averaging, legs, law, flat, paidAt } = equivalentOf(problem);
  const { assets, correlation } = model;
  const { times } = averaging;
  const { periods, vols, exposures } = law;
  const quoteRisk = quoteRiskOf(problem.market, problem.option.maturity);
  const discount = model.discount(paidAt);
  const forwards = flat.market.spots;
  const table = (): number[][] => assets.map(() => assets.map(() => 0));
  return (greeks) => {
    const price = discount * greeks.price;
    const byLog = forwards.map((forward, l) => discount * forward * (greeks.delta[l] ?? NaN));
    const bends = forwards.map((forward, l) =>
      forwards.map(
        (other, m) =>
          discount * forward * other * (greeks.crossGamma?.[l][m] ?? NaN) +
          (l === m ? byLog[l] : 0),
      ),
    );
    // The mean of the price's derivatives in x during a period.
    const during = (p: number): LogDerivatives => {
      const [first, second] = [assets.map(() => 0), table()];
      legs.forEach(({ asset }, l) => {
        if (exposures[l][p] === 0) return;
        first[asset] += exposures[l][p] * byLog[l];
        legs.forEach(
          (other, m) =>
            (second[asset][other.asset] += exposures[l][p] * exposures[m][p] * bends[l][m]),
        );
      });
      return { value: price, first, second };
    };
    const today = greeksFromX(model, during(0));
    if (measures.length === 0) return today;

    const byVol = assets.map(({ diffusion }) => new Float64Array(diffusion.parameterCount));
    const correlationRisk = table();
    periods.forEach(({ middle, years }, p) => {
      const { first, second } = during(p);
      assets.forEach(({ diffusion, quantoDrift }, i) => {
        const pulls = second[i].map((bend, j) => years * vols[j][p] * bend);
        const weight = dot(correlation[i], pulls) - years * (vols[i][p] + quantoDrift) * first[i];
        diffusion.addGradient(middle, 0, weight, byVol[i]);
        pulls.forEach((pull, j) => (correlationRisk[i][j] += i === j ? 0 : vols[i][p] * pull));
      });
    });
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

/** Errors of different measures and legs may all fall the same way, so none may cancel another. */
function errorsAfter(linear: Linear, errors: Greeks): Greeks {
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
  const { stderr, accuracy, spread, corrected, warnings, missing, settings, engine, device } =
    valuation;
  return {
    ...{ warnings, missing, settings, engine, device },
    ...linear(valuation),
    ...(stderr && { stderr: errorsAfter(linear, stderr) }),
    ...(accuracy && { accuracy: errorsAfter(linear, accuracy) }),
    ...(spread && { spread: errorsAfter(linear, spread) }),
    ...(corrected && {
      corrected: { ...linear(corrected), stderr: errorsAfter(linear, corrected.stderr) },
    }),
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
    measures: ['crossGamma'],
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
    // A network of the flat market holds for today alone, so it is not kept.
    combine: (order, parts) => ({
      valuation: valuationAfter(
        chainRuleOf(order),
        solver.combine(flatOrder(order), parts).valuation,
      ),
    }),
  };
}
