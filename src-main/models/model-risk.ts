// A method differentiates its price in the model's own numbers, all at once. The chain rule then
// gives the risk in what was quoted, at a cost that does not grow with the number of quotes.
import { marketOfAssets, type Market } from '../../src-shared/finance/market.ts';
import type { Greeks } from '../../src-shared/finance/results.ts';
import { RISK_FACTORS, shifted } from '../../src-shared/finance/risk-factors.ts';
import { STICKY_STRIKE_SPOT, type RiskFactor } from '../../src-shared/finance/risk-factors.ts';
import { dot, sum } from '../math/vectors.ts';
import { forwardsOf, thetaOf, type Model } from './model.ts';
import { slopeOf, volInputsOf } from './vol-inputs.ts';

/** A value with its first and second derivatives in x, or in the log-spots. */
export interface LogDerivatives {
  value: number;
  first: number[];
  second: number[][];
}

/** The price's derivatives, each with the law of x and all else held. */
export interface ModelRisk {
  /** The times at which the contract reads a level or pays. */
  times: number[];
  /** When each time's cash is paid, if that is later. */
  paidAt?: number[];
  /** [time]: in the log of the discount, which is the value today of what is paid then. */
  byLogDiscount: ArrayLike<number>;
  /** [time][asset]: in the log of the scale, which is the same as in that date's x alone. */
  byLogScale: ArrayLike<number>[];
  /** [time][asset]: in that date's level. It may be left out where no asset has cash dividends. */
  byEscrow?: ArrayLike<number>[];
  /** [asset][parameter], as `Diffusion.addGradient` fills it, with σ's part in the drift counted. */
  byVol: Float64Array[];
}

export type QuoteRisk = Required<
  Pick<Greeks, 'delta' | 'vega' | 'rho' | 'dividendRho' | 'stickyStrikeDelta' | 'vegaMap'>
> & { creditRho: number };

/** The risk in one asset's market, which is `market`, with the discount left out. */
function assetRiskOf(
  market: Market,
  maturity: number,
  times: number[],
  asset: number,
): (risk: ModelRisk) => AssetRisk {
  const vols = volInputsOf(market);
  const numbersIn = (moved: Market): number[] => {
    const { scale, escrow } = forwardsOf(moved, 0, maturity);
    return [...times.flatMap((time) => [Math.log(scale(time)), escrow(time)]), ...vols.in(moved)];
  };
  const slopeIn = (factor: RiskFactor, unit = 1): number[] =>
    slopeOf((amount) => numbersIn(shifted(market, factor, amount)), unit);
  const { spot, vol, rate, dividend } = RISK_FACTORS;
  const [level] = market.spots;
  const slopes = [
    slopeIn(spot, level),
    slopeIn(STICKY_STRIKE_SPOT, level),
    slopeIn(vol),
    slopeIn(rate),
    slopeIn(dividend),
  ];
  return ({ byLogScale, byEscrow, byVol }: ModelRisk): AssetRisk => {
    const { byInputs, vegaMap } = vols.pullBack(byVol[asset]);
    const byLevels = times.flatMap((_, k) => [byLogScale[k][asset], byEscrow?.[k][asset] ?? 0]);
    const byNumbers = [...byLevels, ...byInputs];
    const [delta, stickyStrikeDelta, vega, rho, dividendRho] = slopes.map((slope) =>
      dot(slope, byNumbers),
    );
    return { delta, stickyStrikeDelta, vega, rho, dividendRho, vegaMap };
  };
}

type AssetRisk = Record<Exclude<keyof QuoteRisk, 'vegaMap' | 'creditRho'>, number> & {
  vegaMap: QuoteRisk['vegaMap'][number];
};

/**
 * The linear map for one market and maturity. Make it once, and apply it to each replicate. Every
 * risk that it is given must have the same times.
 */
export function quoteRiskOf(market: Market, maturity: number): (risk: ModelRisk) => QuoteRisk {
  let assets: ((risk: ModelRisk) => AssetRisk)[] | undefined;
  return (risk) => {
    const { times, paidAt = times, byLogDiscount } = risk;
    assets ??= market.spots.map((_, i) =>
      assetRiskOf(marketOfAssets(market, [i]), maturity, times, i),
    );
    const all = assets.map((riskOf) => riskOf(risk));
    const each = <Key extends keyof AssetRisk>(key: Key): AssetRisk[Key][] =>
      all.map((one) => one[key]);
    // A parallel move of any curve changes the log of the discount by minus the time.
    const creditRho = -dot(paidAt, byLogDiscount);
    return {
      delta: each('delta'),
      stickyStrikeDelta: each('stickyStrikeDelta'),
      vega: each('vega'),
      vegaMap: each('vegaMap'),
      rho: creditRho + sum(each('rho')),
      dividendRho: each('dividendRho'),
      creditRho,
    };
  };
}

/** The price, Δ, Γ, the cross gammas and Θ, from today's value and its derivatives in x. */
export function greeksFromX(model: Model, { value, first, second }: LogDerivatives): Greeks {
  const scales = model.assets.map(({ scale }) => scale(0));
  const delta = first.map((entry, i) => entry / scales[i]);
  const crossGamma = second.map((row, i) =>
    row.map((entry, j) => (entry - (i === j ? first[i] : 0)) / (scales[i] * scales[j])),
  );
  const theta = thetaOf(model, value, delta, crossGamma);
  return { price: value, delta, gamma: crossGamma.map((row, i) => row[i]), theta, crossGamma };
}
