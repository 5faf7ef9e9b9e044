// A European price depends on a Black-Scholes market only through the forwards, the discount and the
// covariance at maturity. The flat market that has the same ones gives the price, Δ and Γ as they
// are. Θ and the other risk follow by the chain rule.
import type { FlatMarket, Market } from '../../src-shared/finance/market.ts';
import { FLAT_MEASURES, joinGreeks, mapGreeks } from '../../src-shared/finance/measures.ts';
import { RISK_MEASURES, type Entry } from '../../src-shared/finance/measures.ts';
import type { Problem, Product } from '../../src-shared/finance/problem.ts';
import type { Greeks, Valuation } from '../../src-shared/finance/results.ts';
import { dot, range, sum } from '../math/vectors.ts';
import { quoteRiskOf } from '../models/model-risk.ts';
import { growthToday, modelOf, type Model } from '../models/model.ts';
import type { Order, Solver } from './solver.ts';

interface Equivalent {
  model: Model;
  flat: FlatMarket;
  /** The middle of each period of constant vols, and its share of the life. */
  middles: number[];
  shares: number[];
  /** [asset][period]: the vol over the flat one. */
  shapes: number[][];
  /** [asset][asset]: the flat correlation over the quoted one. */
  overlaps: number[][];
}

function equivalentOf({ market, option: { maturity } }: Problem): Equivalent {
  const model = modelOf(market, maturity);
  const ends = [0, ...model.breaks, maturity];
  const middles = ends.slice(1).map((end, k) => (ends[k] + end) / 2);
  const shares = ends.slice(1).map((end, k) => (end - ends[k]) / maturity);
  const mean = (one: number[], other: number[]): number =>
    sum(shares.map((share, k) => share * one[k] * other[k]));
  const periodVols = model.assets.map(({ diffusion }) => middles.map((at) => diffusion.vol(at, 0)));
  const vols = periodVols.map((own) => Math.sqrt(mean(own, own)));
  const shapes = periodVols.map((own, i) => own.map((vol) => (vols[i] > 0 ? vol / vols[i] : 1)));
  const overlaps = shapes.map((one) =>
    shapes.map((other) => (one === other ? 1 : Math.min(mean(one, other), 1))),
  );
  const rate = -Math.log(model.discount(maturity)) / maturity;
  const dividends = model.assets.map(({ scale, quantoDrift }, i) => {
    const growth = Math.log(scale(maturity) / scale(0)) / maturity;
    return rate - growth + quantoDrift * dot(shares, periodVols[i]);
  });
  const correlation = overlaps.map((row, i) => row.map((it, j) => it * model.correlation[i][j]));
  const spots = model.assets.map(({ scale }) => scale(0));
  const flat = { rate, spots, vols, dividends, correlation, names: market.names };
  return { model, flat, middles, shares, shapes, overlaps };
}

/** From the flat market's Greeks to the quoted market's. It is linear. */
function chainRuleOf({ problem, measures }: Order<unknown, Product, Market>): Linear {
  const { maturity } = problem.option;
  const { model, flat, middles, shares, shapes, overlaps } = equivalentOf(problem);
  const { assets, correlation } = model;
  const quoteRisk = quoteRiskOf(problem.market, maturity);
  const all = range(assets.length);
  return (greeks) => {
    const { price, delta, gamma, crossGamma, correlationRisk } = greeks;
    const vega = all.map((i) => greeks.vega?.[i] ?? NaN);
    const byLogForward = all.map((i) => (delta[i] ?? NaN) * flat.spots[i]);
    // The derivative in an asset's shape during a period, with its flat vol and the rest held.
    const byShape = (i: number, k: number): number =>
      sum(
        all.map((j) => {
          const gap = correlation[i][j] * (shapes[j][k] - overlaps[i][j] * shapes[i][k]);
          return Math.abs(gap) < 1e-12 ? 0 : gap * (correlationRisk?.[i][j] ?? NaN);
        }),
      );
    const ageing = assets.map(({ scale, escrow, quantoDrift }, i) => {
      const [shape, vol] = [shapes[i][0], flat.vols[i]];
      const drift = growthToday(scale) * (1 + escrow(0) / scale(0)) - quantoDrift * shape * vol;
      const byVariance = vega[i] * vol * (1 - shape * shape) - shape * byShape(i, 0);
      return (
        byLogForward[i] * (flat.rate - flat.dividends[i] - drift) + byVariance / (2 * maturity)
      );
    });
    const theta =
      (greeks.theta ?? NaN) - price * (growthToday(model.discount) + flat.rate) + sum(ageing);
    if (measures.length === 0) return { price, delta, gamma, theta };

    const byVol = assets.map(({ diffusion, quantoDrift }, i) => {
      const gradient = new Float64Array(diffusion.parameterCount);
      middles.forEach((time, k) => {
        const byVolThen = vega[i] * shapes[i][k] + (flat.vols[i] && byShape(i, k) / flat.vols[i]);
        const weight = shares[k] * (byVolThen - quantoDrift * maturity * byLogForward[i]);
        diffusion.addGradient(time, 0, weight, gradient);
      });
      return gradient;
    });
    return {
      ...quoteRisk({
        times: [maturity],
        byLogDiscount: [price],
        byLogScale: [byLogForward],
        byVol,
      }),
      ...{ price, delta, gamma, theta, crossGamma },
      correlationRisk: correlationRisk?.map((row, i) =>
        row.map((it, j) => it && it * overlaps[i][j]),
      ),
    };
  };
}

type Linear = (greeks: Greeks) => Greeks;

/** Errors of different measures and assets may all fall the same way, so none may cancel another. */
function errorsAfter(linear: Linear, errors: Greeks): Greeks {
  const groupOf = ({ quantity, assets }: Entry): string => `${quantity} ${assets[0]}`;
  const groups = new Set<string>();
  mapGreeks(errors, (_, entry) => groups.add(groupOf(entry)).size);
  const parts = [...groups].map((group) =>
    linear(mapGreeks(errors, (error, entry) => (groupOf(entry) === group ? error : 0))),
  );
  return joinGreeks(parts, (values) => sum(values.map(Math.abs)));
}

function valuationAfter(linear: Linear, valuation: Valuation): Valuation {
  const { stderr, accuracy, spread, corrected } = valuation;
  return {
    ...valuation,
    ...linear(valuation),
    ...(stderr && { stderr: errorsAfter(linear, stderr) }),
    ...(accuracy && { accuracy: errorsAfter(linear, accuracy) }),
    ...(spread && { spread: errorsAfter(linear, spread) }),
    ...(corrected && {
      corrected: { ...linear(corrected), stderr: errorsAfter(linear, corrected.stderr) },
    }),
  };
}

/** Lets a solver of European options on flat markets take any Black-Scholes market. */
export function throughFlatEquivalent<Settings extends object, Part, Kind extends Product>(
  solver: Solver<Settings, Part, Kind>,
): Solver<Settings, Part, Kind, Market> {
  const flatOrder = (order: Order<Settings, Kind, Market>): Order<Settings, Kind> => {
    const { flat, shapes } = equivalentOf(order.problem);
    const isShaped = shapes.flat().some((shape) => Math.abs(shape - 1) > 1e-13);
    const needed = ['vega', ...(isShaped ? ['correlationRisk'] : [])];
    return {
      ...order,
      problem: { ...order.problem, market: flat },
      measures: FLAT_MEASURES.filter((it) => needed.includes(it) || order.measures.includes(it)),
      cases: undefined,
    };
  };
  return {
    handles: { ...solver.handles, models: ['black-scholes'], events: [], measures: RISK_MEASURES },
    threaded: solver.threaded,
    unsupported: (order) =>
      'ranges' in order.settings && order.settings.ranges
        ? 'A European family needs a flat market: constant rates, yields and vols.'
        : solver.unsupported?.(flatOrder(order)),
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
