import { inverse as invert } from 'ml-matrix';
import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import { apply, dot, range } from '../../../math/vectors.ts';
import { axesFor, axisWidths, diagonal, logTilts, type GridAxes } from '../coordinates.ts';

/**
 * Coordinates x with today's market at x = 0. When a share s of the maturity has passed,
 *
 *     ln Sᵢ = ln Sᵢ(today) + s·shifts[i] + Σₖ loadings[i][k]·xₖ
 */
export interface DatedCoordinates extends GridAxes {
  shifts: number[];
  /** By axis: the drift that the shifts leave in x, over the whole life. */
  drifts: number[];
  /** By axis: where the nodes crowd, and how far they go to each side of it. */
  centres: number[];
  reaches: number[];
  /** The first so many axes have their centre where two assets tie. */
  tieAxes: number;
}

/** Deviations from today's market to each face of the grid. */
const REACH = 5;
/** A payoff that peaks on ties is small far from them. */
const TIE_REACH = 4.5;

const spreadsOf = ({ market, option }: FlatProblem): number[] =>
  market.vols.map((vol) => vol * Math.sqrt(option.maturity));

/** The change in each median log price over the life. */
const growthsOf = ({ market: { rate, dividends, vols }, option }: FlatProblem): number[] =>
  vols.map((vol, i) => (rate - dividends[i] - (vol * vol) / 2) * option.maturity);

/** The grid moves with the medians, so the equation has no drift, however small the vols. */
export function movingCoordinates(problem: FlatProblem, leastTilt = 0): DatedCoordinates {
  // A weighted payoff has no kink along the assets' own axes, so it leaves them sooner.
  const least = 'weights' in problem.option ? 0.7 : undefined;
  const axes = axesFor(spreadsOf(problem), problem.market.correlation, least);
  const zeros = axes.noises.map(() => 0);
  const reaches = logTilts(axes.loadings, leastTilt).map((tilt) => REACH + tilt);
  return {
    ...axes,
    shifts: growthsOf(problem),
    drifts: zeros,
    centres: zeros,
    reaches,
    tieAxes: 0,
  };
}

/**
 * Coordinates in which every tie between two assets lies on nodes at all times: the log of each
 * asset over the last, on like axes that stand still, and then the noise that all share. Undefined
 * where such axes would be too coarse: a ratio with hardly any vol, or far from 1.
 */
export function tieCoordinates(problem: FlatProblem): DatedCoordinates | undefined {
  const { spots, correlation } = problem.market;
  const [spreads, growths] = [spreadsOf(problem), growthsOf(problem)];
  const last = spots.length - 1;
  const ratios = range(last);
  const shared = (i: number, j: number): number => correlation[i][j] * spreads[i] * spreads[j];
  const withRatio = (i: number, k: number): number => shared(i, k) - shared(i, last);
  const ofRatios = ratios.map((k) => ratios.map((l) => withRatio(k, l) - withRatio(last, l)));
  const deviations = ratios.map((k) => Math.sqrt(Math.max(ofRatios[k][k], 0)));
  const width = Math.max(...deviations);
  const noises = deviations.map((deviation) => deviation / width);
  const centres = ratios.map((k) => Math.log(spots[last] / spots[k]) / width);
  const drifts = ratios.map((k) => (growths[k] - growths[last]) / width);
  const between = ratios.map((k) =>
    ratios.map((l) => ofRatios[k][l] / (deviations[k] * deviations[l])),
  );
  const suits = (k: number): boolean =>
    noises[k] > 0.25 &&
    Math.abs(centres[k]) < 4 * noises[k] &&
    Math.abs(drifts[k]) < 4 * noises[k] &&
    between[k].every((rho, l) => l === k || Math.abs(rho) < 0.97);
  if (!(width > 0.01 * Math.max(...spreads) && ratios.every(suits))) return undefined;

  // The last asset, regressed on the ratios.
  const covariances = ratios.map((k) => withRatio(last, k));
  const betas = apply(invert(ofRatios).to2DArray(), covariances);
  const rest = Math.sqrt(Math.max(shared(last, last) - dot(betas, covariances), 0));
  const [restWidth] = axisWidths([rest, ...spreads]);
  const loadings = spots.map((_, i) => [
    ...ratios.map((k) => width * (betas[k] + (i === k ? 1 : 0))),
    restWidth,
  ]);
  const tilts = logTilts(loadings, 0);
  const reach = Math.max(
    ...ratios.map((k) => Math.abs(centres[k]) + Math.abs(drifts[k]) + TIE_REACH * noises[k]),
  );
  return {
    loadings,
    inverse: invert(loadings).to2DArray(),
    noises: [...noises, rest / restWidth],
    correlation: diagonal(spots.map(() => 1)).map((row, k) =>
      row.map((entry, l) => between.at(k)?.at(l) ?? entry),
    ),
    shifts: growths.map((growth, i) => growth - dot(drifts, loadings[i])),
    drifts: [...drifts, 0],
    centres: [...centres, 0],
    reaches: [...ratios.map(() => reach), REACH + tilts[last]],
    tieAxes: last,
  };
}
