import { deviations, forwards, type Contract } from '../contract.ts';
import { geometricVariance } from '../exact/weighted.ts';
import { eigenPairs } from '../../math/covariance.ts';
import { apply, range, transpose } from '../../math/vectors.ts';
import type { LogDerivatives } from '../../models/model-risk.ts';

/** Below this eigenvalue of the correlation, the mixed terms nearly cancel the others and swamp the answer. */
const NEARLY_SINGULAR = 0.2;
/** A direction with less noise than this share of the most still gets that width, to give its Greeks. */
const NARROWEST = 0.01;
/** On an axis that spans less in log price, rounding would swamp gamma. */
const LEAST_WIDTH = 5e-5;

/**
 * Coordinates x in which the equation has no drift and no discounting, with time running from 0 at
 * expiry to 1 today, and today's market at x = 0:
 *
 *     ln Sᵢ(T) = origins[i] + Σₖ loadings[i][k]·xₖ
 */
export interface GridCoordinates {
  origins: number[];
  loadings: number[][];
  /** The inverse of `loadings`: [axis][asset]. */
  inverse: number[][];
  /** Each axis's noise, at most 1, and the correlation of those noises. */
  noises: number[];
  correlation: number[][];
  /**
   * Differences along axis k are taken in exp(growth·x), or in x when it is 0. On an asset's own axis that is
   * its forward, so that forwards and put-call parity come out exactly.
   */
  growths: number[];
  /** How far along each axis the growth of the payoff can carry the mass of its value. */
  tilts: number[];
}

export const diagonal = (entries: number[]): number[][] =>
  entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)));

export function isNearlySingular(correlation: number[][], least = NEARLY_SINGULAR): boolean {
  return eigenPairs(correlation).some(({ value }) => value < least);
}

/** The width of an axis that follows each of these deviations. */
export function axisWidths(spreads: number[]): number[] {
  const narrowest = Math.max(NARROWEST * Math.max(...spreads), LEAST_WIDTH);
  return spreads.map((spread) => Math.max(spread, narrowest));
}

export type GridAxes = Pick<GridCoordinates, 'loadings' | 'inverse' | 'noises' | 'correlation'>;

/** An axis for each asset, or the principal axes when an eigenvalue of the correlation is below `least`. */
export function axesFor(
  spreads: number[],
  correlation: number[][],
  least = NEARLY_SINGULAR,
): GridAxes {
  const widths = axisWidths(spreads);
  const noises = spreads.map((spread, i) => spread / widths[i]);
  if (!isNearlySingular(correlation, least)) {
    const inverse = diagonal(widths.map((width) => 1 / width));
    return { loadings: diagonal(widths), inverse, noises, correlation };
  }
  const axes = eigenPairs(
    correlation.map((row, i) => row.map((rho, j) => rho * noises[i] * noises[j])),
  ).map(({ value, vector }) => {
    const noise = Math.sqrt(Math.max(value, 0));
    return { noise, width: Math.max(noise, NARROWEST), vector };
  });
  return {
    loadings: widths.map((width, i) => axes.map((axis) => width * axis.width * axis.vector[i])),
    inverse: axes.map((axis) => widths.map((width, i) => axis.vector[i] / (width * axis.width))),
    noises: axes.map(({ noise, width }) => noise / width),
    correlation: diagonal(axes.map(() => 1)),
  };
}

/** The deviation of a geometric call's underlying, which can exceed every asset's own. */
export function productSpread({ market, option }: Contract): number {
  return option.type === 'geometric' && option.right === 'call'
    ? Math.sqrt(geometricVariance({ market, option }) * option.maturity)
    : 0;
}

/** The tilts of axes in the log-spots. */
export function logTilts(loadings: number[][], least: number): number[] {
  return transpose(loadings).map((column) => Math.max(least, ...column.map(Math.abs)));
}

/** For a European option. */
export function coordinatesFor(contract: Contract): GridCoordinates {
  const spreads = deviations(contract);
  const logForwards = forwards(contract).map(Math.log);
  const axes = axesFor(spreads, contract.market.correlation);
  if (!isNearlySingular(contract.market.correlation)) {
    const tilts = spreads.map((spread) => Math.max(spread / 2, productSpread(contract)));
    return { ...axes, origins: logForwards, growths: axisWidths(spreads), tilts };
  }
  return {
    ...axes,
    origins: logForwards.map((forward, i) => forward - spreads[i] ** 2 / 2),
    growths: spreads.map(() => 0),
    tilts: logTilts(axes.loadings, productSpread(contract)),
  };
}

/** From derivatives along the axes named, such as [], [0] or [0, 1], to those in the log-spots. */
export function inLogSpots(
  inverse: number[][],
  derivative: (along: number[]) => number,
): LogDerivatives {
  const axes = range(inverse.length);
  const byAsset = transpose(inverse);
  const slopes = axes.map((k) => derivative([k]));
  const curvatures = axes.map((k) => axes.map((l) => derivative([k, l])));
  return {
    value: derivative([]),
    first: apply(byAsset, slopes),
    second: byAsset.map((row) => apply(byAsset, apply(curvatures, row))),
  };
}
