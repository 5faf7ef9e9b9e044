// Fits a local vol to quotes, one expiry after another. Any positive local vol gives prices that are
// free of arbitrage, so none has to be taken out first (Andreasen and Huge 2011).
import { dot, range, sum } from '../../math/vectors.ts';
import { SplinePoint, type Slice } from './local-vol.ts';
import { March } from './march.ts';
import { covarianceOf, penalisedStep, penaltyOf, type Penalty } from './penalised-step.ts';
import { SmileMisses, type Quote, type Smile } from './smile-misses.ts';
import { StrikeGrid } from './strike-grid.ts';

/**
 * In deviations from the forward. From `full` to `none` a quote's weight fades, as its price nears
 * nothing. Past `faint` it has too little to be judged by.
 */
export const FAR = { full: 4.5, faint: 5, none: 5.5 };
/** A spread narrower than this, in vol, earns no more trust. */
const TIGHTEST_SPREAD = 5e-4;
/** Time steps from today to an expiry, were there no other. */
const STEPS = 36;
const MOST_ITERATIONS = 40;
/** In ln σ: how a wing that is far too low to begin with is raised, and how often. */
const LIFT = 0.3;
const MOST_LIFTS = 5;
/** In ln σ: the longest step that is taken, one that shows the answer is near, and one that settles it. */
const STEP = { longest: 1, near: 0.05, settled: 2e-6 };
/** While the answer is far, this share of the time steps finds the way as well. */
const ROUGH_SHARE = 0.2;

export interface FittedSmile extends Smile {
  slice: Slice;
  /** The model's implied vol at each quote. */
  fittedVols: number[];
  precisions: number[];
}

export function deviationsOut({ x, vol }: Quote, expiry: number): number {
  return Math.abs(x) / (vol * Math.sqrt(expiry));
}

function fading(quote: Quote, expiry: number): number {
  const left = Math.min((FAR.none - deviationsOut(quote, expiry)) / (FAR.none - FAR.full), 1);
  return left ** 4;
}

function atTheMoneyVol({ quotes, expiry }: Smile): number {
  const weights = quotes.map((quote) => Math.exp(-2 * deviationsOut(quote, expiry) ** 2));
  return sum(quotes.map(({ vol }, q) => weights[q] * vol)) / sum(weights);
}

const deviationOf = (smile: Smile): number => atTheMoneyVol(smile) * Math.sqrt(smile.expiry);

function gridFor(smiles: Smile[]): StrikeGrid {
  const reaches = smiles.flatMap(({ quotes, expiry }) =>
    quotes.map(({ x, vol }) => Math.abs(x) + 5 * vol * Math.sqrt(expiry)),
  );
  const reach = reaches.reduce((one, other) => Math.max(one, other));
  return new StrikeGrid(Math.min(...smiles.map(deviationOf)), 1.5 * reach);
}

function marchTo(smiles: Smile[], k: number, slice: Slice, grid: StrikeGrid, share = 1): March {
  const years = smiles[k].expiry - (smiles[k - 1]?.expiry ?? 0);
  const steps = Math.max(Math.ceil((STEPS * years) / smiles[k].expiry), 4);
  return new March(grid, slice, years, Math.ceil(share * steps));
}

/**
 * The knots move smoothly with the quotes, or a refit would jump. They reach as far as paths go on
 * their way to the strikes of this expiry and the later ones, and one knot further.
 */
function firstGuess(smiles: Smile[], k: number, earlier?: Slice): Slice {
  const { expiry, quotes } = smiles[k];
  const width = deviationOf(smiles[k]);
  const reachOn = (side: number): number => {
    let farthest = 2 * width;
    for (const { x, vol } of smiles.slice(k).flatMap((smile) => smile.quotes)) {
      farthest = Math.max(farthest, Math.min(side * x, FAR.none * vol * Math.sqrt(expiry)));
    }
    return Math.asinh(farthest / width);
  };
  const count = quotes.length > 60 ? 22 : 16;
  const step = (reachOn(-1) + reachOn(1)) / (count - 3);
  const from = -reachOn(-1) - step;
  const point = new SplinePoint();
  const logVols = range(count).map((knot) => {
    const scaled = Math.sinh(from + knot * step);
    if (earlier) return point.moveTo(earlier, scaled * earlier.width).logVol(earlier.logVols);
    const gap = ({ x }: Quote): number => Math.abs(x - scaled * width);
    return Math.log(quotes.reduce((one, other) => (gap(one) < gap(other) ? one : other)).vol);
  });
  return { expiry, width, from, step, logVols };
}

/** Raises each wing that has one of these x in it, the more the farther out. */
function lifted({ from, step, logVols }: Slice, xs: number[]): number[] {
  return logVols.map((logVol, knot) => {
    const place = from + knot * step;
    return logVol + (xs.some((x) => x * place > 0) ? LIFT * Math.tanh(Math.abs(place)) : 0);
  });
}

function trustIn({ quotes, expiry }: Smile): number[] {
  const tightness = quotes.map(({ spread }) => 1 / (spread ** 2 + TIGHTEST_SPREAD ** 2));
  const usual = Math.exp(sum(tightness.map(Math.log)) / quotes.length);
  return quotes.map((quote, q) => (fading(quote, expiry) * tightness[q]) / usual);
}

/** Gauss-Newton steps from a guess. Unless `isRough`, the march is left at the answer. */
function descend(
  smile: Smile,
  guess: Slice,
  start: Float64Array,
  misses: SmileMisses,
  isRough: boolean,
): Pick<FittedSmile, 'slice' | 'precisions'> {
  const { march } = misses;
  const [trust, usual] = [trustIn(smile), atTheMoneyVol(smile)];
  let { logVols } = guess;
  let precisions = trust;
  const penalty = (): Penalty => penaltyOf({ ...guess, logVols }, usual);
  const moveTo = (next: number[]): void => {
    march.run(start, (logVols = next));
    misses.update();
  };
  const loss = (): number =>
    penalty().cost + sum(precisions.map((precision, q) => precision * misses.misses[q] ** 2));
  moveTo(logVols);
  for (let lift = 0; lift < MOST_LIFTS && misses.outOfReach().length > 0; lift++) {
    moveTo(lifted({ ...guess, logVols }, misses.outOfReach()));
  }
  for (let iteration = 0, lastLength = 0; iteration < MOST_ITERATIONS; iteration++) {
    const step = penalisedStep(misses, trust, penalty());
    precisions = step.precisions;
    const length = Math.max(...step.change.map(Math.abs));
    const [from, before] = [logVols, loss()];
    let share = Math.min(STEP.longest / length, 1);
    if (!(length > STEP.settled)) break;
    // Steps shrink at least as fast as the last two did, so this one may be known to be the last.
    if (isRough ? length < STEP.near : length * length < STEP.settled * lastLength) {
      logVols = from.map((logVol, k) => logVol + step.change[k]);
      if (!isRough) march.run(start, logVols, false);
      break;
    }
    lastLength = length;
    for (; share * length > STEP.settled; share /= 3) {
      moveTo(from.map((logVol, k) => logVol + share * step.change[k]));
      if (loss() < before) break;
    }
    if (share * length <= STEP.settled) break;
  }
  return { slice: { ...guess, logVols }, precisions };
}

/** The expiries rise, and each has a quote. None is farther out than `FAR.none`. */
export function fitSmiles(smiles: Smile[]): FittedSmile[] {
  const grid = gridFor(smiles);
  const fitted: FittedSmile[] = [];
  let start = grid.start();
  smiles.forEach((smile, k) => {
    const guess = firstGuess(smiles, k, fitted[k - 1]?.slice);
    const rough = marchTo(smiles, k, guess, grid, ROUGH_SHARE);
    const near = descend(smile, guess, start, new SmileMisses(smile, grid, rough), true).slice;
    const misses = new SmileMisses(smile, grid, marchTo(smiles, k, guess, grid));
    const found = descend(smile, near, start, misses, false);
    fitted.push({ ...smile, ...found, fittedVols: misses.fittedVols() });
    start = misses.march.values;
  });
  return fitted;
}

/** Derivatives in one quote's vol and in its x. */
export interface QuoteSlopes {
  vol: number;
  x: number;
}

/**
 * Turns derivatives in every slice's coefficients into those in each quote, [smile][quote]. It is
 * the adjoint of the fit, from the last expiry back, with the knots and the weights held.
 */
export function pullBackOf(
  fitted: FittedSmile[],
): (byLogVols: ArrayLike<number>) => QuoteSlopes[][] {
  const grid = gridFor(fitted);
  let [start, first] = [grid.start(), 0];
  const stages = fitted.map((smile, k) => {
    const { slice, precisions } = smile;
    const march = marchTo(fitted, k, slice, grid);
    const misses = new SmileMisses(smile, grid, march);
    march.run(start, slice.logVols);
    misses.update();
    start = march.values;
    const covariance = covarianceOf(
      misses.jacobian,
      precisions,
      penaltyOf(slice, atTheMoneyVol(smile)).matrix,
    );
    const skews = precisions.map((_, q) => misses.byStrike(q));
    const place = first;
    first += slice.logVols.length;
    return { march, misses, covariance, precisions, skews, place };
  });
  return (byLogVols) => {
    let byValues: Float64Array = new Float64Array(grid.nodes.length);
    const backwards = stages.toReversed().map((stage) => {
      const { march, misses, covariance, precisions, skews, place } = stage;
      const total = covariance.map((_, k) => {
        let through = byLogVols[place + k];
        for (let j = 0; j < byValues.length; j++) {
          through += byValues[j] * march.state[j * march.columns + 1 + k];
        }
        return through;
      });
      const solved = covariance.map((row) => dot(row, total));
      const byQuotes = precisions.map((precision, q) => {
        const vol = precision * dot(misses.jacobian[q], solved);
        misses.addByValues(q, -vol, byValues);
        return { vol, x: -vol * skews[q] };
      });
      byValues = march.pullBack(byValues);
      return byQuotes;
    });
    return backwards.reverse();
  };
}
