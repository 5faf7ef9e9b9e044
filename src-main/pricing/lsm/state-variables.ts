import { underlying, underlyingSlopes } from '../../../src-shared/finance/payoff.ts';
import { covariance } from '../../math/covariance.ts';
import { fastExp } from '../../math/fast-exp.ts';
import { dot, apply } from '../../math/vectors.ts';
import { rightSign, type Contract } from '../contract.ts';
import { hasRidge } from '../paths/american-dates.ts';

/** On up to this many assets, each one's share of a sum is a variable too. */
const MOST_SHARES = 6;
const RANKED_VARIABLES = 8;

/** How many variables a contract has. The first `main` of them matter most. */
export function variableCounts({ market, option }: Contract): { main: number; all: number } {
  const assets = market.spots.length;
  if (assets === 1) return { main: 1, all: 1 };
  switch (option.type) {
    case 'geometric':
      return { main: 1, all: 1 };
    case 'basket':
      return { main: 3, all: 4 + (assets <= MOST_SHARES ? assets - 1 : 0) };
    case 'best-of':
    case 'worst-of':
      return { main: 3, all: RANKED_VARIABLES };
  }
}

/**
 * Sums up the spots on a date in the few bounded numbers that the value of waiting depends on. A
 * value grows in proportion to the spots and the strike together, so it is fitted over `scale`.
 */
export class StateVariables {
  /** The first is √(payoff / scale), which spreads out the paths near the strike. */
  readonly values: Float64Array;
  /** The payoff's slope in each ln Sᵢ, where it is positive. */
  readonly slopes: Float64Array;
  scale = 0;
  private level = 0;
  private readonly contract: Contract;
  private readonly sign: number;
  private readonly covariance: Float64Array;
  /** The yield that the underlying loses through each asset. */
  private readonly yields: number[];

  constructor(contract: Contract) {
    const { market, option } = contract;
    const matrix = covariance(market);
    this.contract = contract;
    this.sign = rightSign(contract);
    this.values = new Float64Array(variableCounts(contract).all);
    this.slopes = new Float64Array(market.spots.length);
    this.covariance = Float64Array.from(matrix.flat());
    this.yields = market.dividends;
    if (option.type !== 'geometric') return;
    const drifts = market.dividends.map((it, i) => market.rate - it - matrix[i][i] / 2);
    const { weights } = option;
    const growth = dot(weights, drifts) + dot(weights, apply(matrix, weights)) / 2;
    this.yields = drifts.map(() => market.rate - growth);
  }

  /** Returns the underlying at these spots, and sets `slopes`. */
  moveTo(spots: Float64Array): number {
    const { slopes } = this;
    this.level = underlying(this.contract.option, spots);
    underlyingSlopes(this.contract.option, spots, this.level, slopes);
    for (let i = 0; i < slopes.length; i++) slopes[i] *= this.sign;
    return this.level;
  }

  /** What each asset's part of the underlying keeps of its value over `years`, net of its yield. */
  carryFactors(years: number): Float64Array {
    return Float64Array.from(this.yields, (it) => Math.exp(-it * years));
  }

  /** Whether waiting surely pays, by Jensen's inequality: the payoff on the forwards is no less. */
  paysToWait(payoff: number, carry: Float64Array, discount: number): boolean {
    const { type, strike } = this.contract.option;
    if (hasRidge(this.contract.option, carry.length)) return false;
    let forward = 0;
    if (type === 'geometric') forward = this.sign * this.level * carry[0];
    else for (let i = 0; i < carry.length; i++) forward += this.slopes[i] * carry[i];
    return forward - this.sign * strike * discount >= payoff * (1 - 1e-13);
  }

  /** Sets `values` and `scale` for the spots of the last `moveTo`. */
  describe(spots: Float64Array, payoff: number, timeLeft: number): void {
    const { option } = this.contract;
    this.scale = Math.abs(option.strike) + Math.abs(this.level);
    if (spots.length > 1) {
      switch (option.type) {
        case 'geometric':
          break;
        case 'basket':
          this.describeSum();
          break;
        case 'best-of':
        case 'worst-of':
          this.describeRanks(spots, timeLeft, option.type === 'best-of' ? 1 : -1);
      }
    }
    this.values[0] = Math.sqrt(payoff / this.scale);
  }

  /** The sum's vol and yield at these spots, the strike's share, and the assets' shares. */
  private describeSum(): void {
    const { slopes, values, covariance, yields } = this;
    const n = slopes.length;
    const strike = Math.abs(this.contract.option.strike);
    let gross = 0, variance = 0, income = 0; // prettier-ignore
    for (let i = 0; i < n; i++) {
      let row = 0.5 * covariance[i * n + i] * slopes[i];
      for (let j = 0; j < i; j++) row += covariance[i * n + j] * slopes[j];
      variance += 2 * row * slopes[i];
      income += yields[i] * slopes[i];
      gross += Math.abs(slopes[i]);
    }
    this.scale = strike + gross;
    values[1] = Math.sqrt(Math.max(variance, 0)) / gross;
    values[2] = income / gross;
    values[3] = strike / this.scale;
    for (let k = 4; k < values.length; k++) values[k] = slopes[k - 4] / gross;
  }

  /**
   * Each other asset gets about the value of an option to exchange the leader for it. The variables
   * are the two largest of those, the sum of the rest, and the vols and yields of both sides.
   */
  private describeRanks(spots: Float64Array, timeLeft: number, rank: number): void {
    const { values, covariance, level } = this;
    const { vols, dividends } = this.contract.market;
    const n = spots.length;
    let leader = 0;
    while (leader < n - 1 && spots[leader] !== level) leader++;
    let first = 0, second = 0, total = 0, vol = 0, income = 0; // prettier-ignore
    for (let j = 0; j < n; j++) {
      const variance =
        covariance[leader * n + leader] + covariance[j * n + j] - 2 * covariance[leader * n + j];
      if (j === leader || variance < 1e-14) continue;
      const deviation = Math.sqrt(0.5 * variance * timeLeft);
      const gap = (2 * rank * (level - spots[j])) / ((level + spots[j]) * deviation);
      // Close to E[max(Z − gap, 0)], up to a factor.
      const exchange = deviation * fastExp(-gap * (1.25 + 0.3 * gap));
      second = Math.max(second, Math.min(first, exchange));
      first = Math.max(first, exchange);
      total += exchange;
      vol += exchange * (vols[j] - vols[leader]);
      income += exchange * (dividends[j] - dividends[leader]);
    }
    values[1] = first;
    values[2] = second;
    values[3] = total - first - second;
    values[4] = vols[leader];
    values[5] = dividends[leader];
    values[6] = vol;
    values[7] = income;
  }
}
