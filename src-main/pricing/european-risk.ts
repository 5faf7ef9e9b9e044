// A European price depends on the market only through the forwards, the covariance to maturity and
// the discount. So its Δ and cross gammas fix every other sensitivity.
import type { FlatMarket } from '../../src-shared/finance/market.ts';
import type { Greeks } from '../../src-shared/finance/results.ts';

type Nullable = number | null;

/** Σ weight(i) · values[i]. A value that is null counts only where its weight is not zero. */
function weightedSum(values: Nullable[], weight: (i: number) => number): Nullable {
  let total = 0;
  for (const [i, value] of values.entries()) {
    if (weight(i) === 0) continue;
    if (value === null) return null;
    total += weight(i) * value;
  }
  return total;
}

const times = (factor: number, value: Nullable): Nullable =>
  factor === 0 ? 0 : value === null ? null : factor * value;

/** `greeks`, which holds `crossGamma`, with every risk measure added. It is linear in them. */
export function withEuropeanRisk<Values extends Greeks>(
  { market, option: { maturity } }: { market: FlatMarket; option: { maturity: number } },
  greeks: Values,
): Values {
  const { spots, vols, correlation } = market;
  const { price, delta, crossGamma } = greeks;
  if (!crossGamma) return greeks;
  const cashDelta = weightedSum(delta, (i) => spots[i]);
  return {
    ...greeks,
    vega: crossGamma.map((row, i) =>
      weightedSum(row, (j) => maturity * spots[i] * correlation[i][j] * vols[j] * spots[j]),
    ),
    rho: cashDelta === null ? null : maturity * (cashDelta - price),
    dividendRho: delta.map((value, i) => times(-maturity * spots[i], value)),
    correlationRisk: crossGamma.map((row, i) =>
      row.map((gamma, j) =>
        times(i === j ? 0 : maturity * (vols[i] * spots[i]) * (vols[j] * spots[j]), gamma),
      ),
    ),
  };
}

/** Θ from the Black-Scholes equation, which holds wherever the contract goes on. */
export function thetaFromEquation(
  market: FlatMarket,
  { price, delta, crossGamma }: Greeks,
): Nullable {
  const { rate, spots, vols, dividends, correlation } = market;
  if (!crossGamma) return null;
  const carry = weightedSum(delta, (i) => (rate - dividends[i]) * spots[i]);
  const rows = crossGamma.map((row, i) =>
    weightedSum(row, (j) => correlation[i][j] * vols[j] * spots[j]),
  );
  const diffusion = weightedSum(rows, (i) => 0.5 * vols[i] * spots[i]);
  return carry === null || diffusion === null ? null : rate * price - carry - diffusion;
}
