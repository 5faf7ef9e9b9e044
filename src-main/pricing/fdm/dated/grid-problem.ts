import { isFlat, type Market } from '../../../../src-shared/finance/market.ts';
import type { FlatProblem, Problem, Product } from '../../../../src-shared/finance/problem.ts';
import { correlationOf, legLawOf } from '../../../models/lognormal-law.ts';
import { modelOf, type Model } from '../../../models/model.ts';

/** What a grid with dates is asked to solve. */
export interface GridProblem<Kind extends Product = Product> extends Problem<Kind> {
  model: Model;
  /** On the flat market that is most like the model at maturity. It lays out the grid. */
  like: FlatProblem<Kind>;
  /** Whether `like` is the problem itself, and all is paid on its date. Its risk is then simpler. */
  isPlain: boolean;
}

/** `whole` is the market before any asset was left out of the problem. */
export function gridProblemOf<Kind extends Product>(
  { market, option }: Problem<Kind>,
  whole: Market = market,
): GridProblem<Kind> {
  const { maturity } = option;
  const model = modelOf(market, maturity);
  const isPlain = isFlat(whole) && !option.paymentTimes;
  if (isFlat(market)) return { market, option, model, like: { market, option }, isPlain };
  const legs = model.assets.map((_, asset) => ({ asset, weights: [1] }));
  const { covariance } = legLawOf(model, [maturity], legs);
  const rate = -Math.log(model.discount(maturity)) / maturity;
  const flat = {
    rate,
    spots: market.spots,
    vols: covariance.map((row, i) => Math.sqrt(row[i] / maturity)),
    dividends: model.assets.map(
      ({ scale }) => rate - Math.log(scale(maturity) / scale(0)) / maturity,
    ),
    correlation: correlationOf(covariance),
  };
  return { market, option, model, like: { market: flat, option }, isPlain };
}
