import { atTheMoneyVols } from '../../../../src-shared/finance/curves.ts';
import { isFlat, type Market } from '../../../../src-shared/finance/market.ts';
import type { FlatProblem, Problem, Product } from '../../../../src-shared/finance/problem.ts';
import { forwardVols } from '../../../models/diffusion.ts';
import type { LocalVol } from '../../../models/local-vol/local-vol.ts';
import { correlationOf, legLawOf } from '../../../models/lognormal-law.ts';
import { hasLocalVol, modelOf, type Model } from '../../../models/model.ts';

/** What a grid with dates is asked to solve. */
export interface GridProblem<Kind extends Product = Product> extends Problem<Kind> {
  model: Model;
  /** On the flat market that is most like the model at maturity. It lays out the grid. */
  like: FlatProblem<Kind>;
  /** Whether `like` is the problem itself, and all is paid on its date. Its risk is then simpler. */
  isPlain: boolean;
}

export type Purpose = 'plan' | 'solve';

/** Local vols with each surface's expiries and no smile. They size a run without the cost of a fit. */
function unfittedVols(market: Market): (LocalVol | null)[] {
  return market.spots.map((_, asset) => {
    if (!hasLocalVol(market, asset)) return null;
    const term = atTheMoneyVols(market, asset);
    const slices = forwardVols(term).map((vol, k) => ({
      ...{ expiry: term.times[k], width: 1, from: 0, step: 1 },
      logVols: [Math.log(Math.max(vol, term.vols[k] / 10))],
    }));
    return { slices };
  });
}

/** `whole` is the market before any asset was left out of the problem. */
export function gridProblemOf<Kind extends Product>(
  { market, option }: Problem<Kind>,
  purpose: Purpose,
  whole: Market = market,
): GridProblem<Kind> {
  const { maturity } = option;
  const model = modelOf(market, maturity, purpose === 'plan' ? unfittedVols(market) : undefined);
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
