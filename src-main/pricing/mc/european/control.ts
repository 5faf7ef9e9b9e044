import { underlying } from '../../../../src-shared/finance/payoff.ts';
import { deviations, forwards, isBasket, rightSign, type Contract } from '../../contract.ts';
import { normalCdf, normalPdf } from '../../../math/normal.ts';
import { apply, dot, norm, scale, sum, transpose } from '../../../math/vectors.ts';

/**
 * A stand-in for the option whose exercise hangs on one standard normal, Y = direction·Z, as in
 * Curran (1994). It pays sign·(level − strike) times a ramp that rises from 0 to 1 as sign·Y passes
 * sign·edge. A step in place of the ramp would be the option itself on one or two assets, and would
 * differ from it on too few paths to give a standard error on others.
 */
export interface Control {
  direction: number[];
  edge: number;
  /** The ramp's length in Y. */
  width: number;
  /** The level is exp(vol·Y). When this is left out, it is the basket itself. */
  vol?: number;
  strike: number;
  sign: number;
  mean: number;
}

const RAMP_WIDTH = 1;
/** Further out than this, too few paths would pass the edge to fit the control's coefficient. */
const FURTHEST_EDGE = 2;

/** About how much the underlying gains from a unit rise in each log price. */
function cashDeltas(contract: Contract): number[] {
  const { option } = contract;
  const levels = forwards(contract);
  if ('weights' in option) {
    return option.weights.map((weight, i) => (isBasket(contract) ? weight * levels[i] : weight));
  }
  const rank = option.type === 'best-of' ? 1 : -1;
  const leader = underlying(option, levels);
  const width = Math.max(...deviations(contract));
  return levels.map((level) => Math.exp((rank * Math.log(level / leader)) / width));
}

/** Where a rising function passes zero, within the furthest edges. */
function crossing(f: (y: number) => number): number {
  let [low, high] = [-FURTHEST_EDGE, FURTHEST_EDGE];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (f(middle) > 0) high = middle;
    else low = middle;
  }
  return low;
}

/** The mean of max(Y + shift, 0). */
function hingeMean(shift: number): number {
  return shift * normalCdf(shift) + normalPdf(shift);
}

export function controlFor(
  contract: Contract,
  logMedians: number[],
  loadings: number[][],
): Control | undefined {
  const { option } = contract;
  const sizes = cashDeltas(contract);
  const gradient = apply(transpose(loadings), sizes);
  if (norm(gradient) === 0) return undefined;
  const direction = scale(gradient, 1 / norm(gradient));
  const moves = apply(loadings, direction);
  const levelAt = (y: number): number =>
    underlying(
      option,
      logMedians.map((median, i) => Math.exp(median + moves[i] * y)),
    );
  const edge = crossing((y) => levelAt(y) - option.strike);
  const sign = rightSign(contract);
  // A lognormal amount that moves by `move` with Y shifts Y's law by as much.
  const rampMean = (move: number): number => {
    const lead = sign * (move - edge);
    return (hingeMean(lead + RAMP_WIDTH / 2) - hingeMean(lead - RAMP_WIDTH / 2)) / RAMP_WIDTH;
  };
  const control = (levelMean: number, strike: number): Control => {
    const mean = sign * (levelMean - strike * rampMean(0));
    return { direction, edge, width: RAMP_WIDTH, strike, sign, mean };
  };
  if (isBasket(contract)) return control(dot(sizes, moves.map(rampMean)), levelAt(edge));
  const vol = norm(gradient) / (option.type === 'geometric' ? 1 : sum(sizes));
  return { ...control(Math.exp((vol * vol) / 2) * rampMean(vol), Math.exp(vol * edge)), vol };
}
