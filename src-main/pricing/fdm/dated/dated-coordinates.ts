import { inverse as invert } from 'ml-matrix';
import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import { apply, dot, range } from '../../../math/vectors.ts';
import { reachOf } from '../../../models/diffusion.ts';
import { hasSkew, type Model } from '../../../models/model.ts';
import { axesFor, axisWidths, diagonal, logTilts, type GridAxes } from '../coordinates.ts';
import type { GridProblem } from './grid-problem.ts';

/**
 * Coordinates z with today's market at z = 0, in which asset i's x is Σₖ loadings[i][k]·zₖ beside a
 * part that depends on time alone.
 */
export interface DatedCoordinates extends Pick<GridAxes, 'loadings' | 'inverse'> {
  /** By axis: where the nodes crowd, and how far they go above that. */
  centres: number[];
  reaches: number[];
  /** How far they go below it, if that differs. */
  depths?: number[];
  /** The first so many axes have their centre where two assets tie. */
  tieAxes: number;
}

/** Deviations from today's market to each face of the grid. */
const REACH = 5;
const LEAST_REACH = 4;
/** A wing's vol can be vast. An asset that gets this far has almost no chance to come back. */
const FURTHEST_X = 12;
/** A payoff that peaks on ties is small far from them. */
const TIE_REACH = 4.5;

const spreadsOf = ({ market, option }: FlatProblem): number[] =>
  market.vols.map((vol) => vol * Math.sqrt(option.maturity));

/** The change in each median log price over the life. */
const growthsOf = ({ market: { rate, dividends, vols }, option }: FlatProblem): number[] =>
  vols.map((vol, i) => (rate - dividends[i] - (vol * vol) / 2) * option.maturity);

/** A local vol depends on one asset's level, so each asset keeps an axis, as long as its tails need. */
function skewCoordinates({ model, like }: GridProblem, leastTilt: number): DatedCoordinates {
  const widths = axisWidths(spreadsOf(like));
  const [depths, reaches] = [0, 1].map((side) =>
    model.assets.map(({ diffusion }, i) => {
      const reach = reachOf(diffusion, like.option.maturity, REACH + leastTilt)[side];
      const furthest = Math.max(FURTHEST_X / widths[i], REACH + leastTilt);
      return Math.min(Math.max(Math.abs(reach) / widths[i], LEAST_REACH), furthest);
    }),
  );
  return {
    loadings: diagonal(widths),
    inverse: diagonal(widths.map((width) => 1 / width)),
    centres: widths.map(() => 0),
    reaches,
    depths,
    tieAxes: 0,
  };
}

/** Without a skew the grid moves with the medians, so the equation has no drift, however small the vols. */
export function movingCoordinates(problem: GridProblem, leastTilt = 0): DatedCoordinates {
  if (hasSkew(problem.model)) return skewCoordinates(problem, leastTilt);
  const { like } = problem;
  // A weighted payoff has no kink along the assets' own axes, so it leaves them sooner.
  const least = 'weights' in like.option ? 0.7 : undefined;
  const { loadings, inverse } = axesFor(spreadsOf(like), like.market.correlation, least);
  const reaches = logTilts(loadings, leastTilt).map((tilt) => REACH + tilt);
  return { loadings, inverse, centres: reaches.map(() => 0), reaches, tieAxes: 0 };
}

/**
 * A worst-of call and a best-of put pay most where two assets tie, so they are exercised there.
 * The value then has a kink along the tie, which a grid should have on its nodes.
 */
export function peaksOnTies({ market, option }: FlatProblem): boolean {
  if (market.spots.length === 1 || !('right' in option) || !option.exercise) return false;
  return option.type === (option.right === 'call' ? 'worst-of' : 'best-of');
}

/** Under a skew or with cash dividends, no straight axes can follow the ties between assets. */
export function hasBentTies(model: Model): boolean {
  return hasSkew(model) || model.exDates.length > 0;
}

/**
 * Coordinates in which every tie between two assets lies on nodes at all times: the log of each
 * asset over the last, on like axes that stand still, and then the noise that all share. Undefined
 * where such axes would be too coarse: a ratio with hardly any vol, or far from 1.
 */
export function tieCoordinates({ model, like }: GridProblem): DatedCoordinates | undefined {
  if (hasBentTies(model)) return undefined;
  const { spots, correlation } = like.market;
  const [spreads, growths] = [spreadsOf(like), growthsOf(like)];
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
    centres: [...centres, 0],
    reaches: [...ratios.map(() => reach), REACH + tilts[last]],
    tieAxes: last,
  };
}
