// The errors of the engine's paths that the spread of their replicates does not show.
import {
  mapGreeks,
  spotFactor,
  type Entry,
  type Quantity,
} from '../../../src-shared/finance/measures.ts';
import { premiumBase } from '../../../src-shared/finance/premium.ts';
import type { Problem } from '../../../src-shared/finance/problem.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import type { Corrected, Greeks } from '../../../src-shared/finance/results.ts';
import { sum } from '../../math/vectors.ts';
import { flatLike, hasSkew, type Model } from '../../models/model.ts';
import { mean, standardError } from '../statistics.ts';
import { bumpsOf } from './gammas.ts';
import { PASSES, type PathSums } from './path-sums.ts';
import { datesOf } from './payments.ts';

/**
 * As a share of a measure's largest entry: what the smoothing of barriers, the bumps and the time
 * steps may leave in it, as measured against grids. Δ's steps are also measured on each run.
 */
const ALLOWANCES: Partial<Record<Quantity, number>> = {
  price: 0,
  delta: 1e-3,
  gamma: 0.02,
  crossGamma: 0.02,
  theta: 0.02,
};
const OTHER_ALLOWANCE = 3e-3;
/** One quote bends a local vol sharply, so time steps move some vega between neighbouring quotes. */
const QUOTE_ALLOWANCE = 0.03;
/** As a share of the contract's size: what single precision leaves, and a skew's tables. */
const ROUNDING = { plain: 3e-7, skew: 1.5e-6 };

/** The standard errors, each widened by a share of its measure's largest entry. A quote that plays no part keeps its 0. */
export function withAllowances(
  greeks: Corrected,
  { market, option }: Problem,
  shareOf: (quantity: Quantity) => number,
): Greeks {
  const { spots, vols } = flatLike(market, option.maturity);
  // Θ comes from the pricing equation, whose terms may all but cancel.
  const diffusion =
    sum(spots.map((spot, i) => Math.abs(greeks.gamma[i] ?? 0) * (vols[i] * spot) ** 2)) / 2;
  const largest = new Map<Quantity, number>([['theta', diffusion]]);
  mapGreeks(greeks, (value, entry) => {
    const size = Math.abs(value) * spotFactor(entry, spots);
    return largest.set(entry.quantity, Math.max(size, largest.get(entry.quantity) ?? 0)).size;
  });
  return mapGreeks(greeks.stderr, (error, entry) => {
    const allowance = shareOf(entry.quantity) * largest.get(entry.quantity)!;
    return entry.quantity === 'vegaMap' && error === 0
      ? 0
      : Math.hypot(error, allowance / spotFactor(entry, spots));
  });
}

/**
 * What the time step may leave after Richardson's extrapolation: as much again, since a rough local
 * vol converges more slowly than the second order. The gap's own noise is already in the sample.
 */
function stepError(replicates: PathSums[], place: number): number {
  const gaps = replicates.map(({ stepGaps }) => stepGaps[place]);
  return Math.sqrt(Math.max(mean(gaps) ** 2 - standardError(gaps) ** 2, 0)) / 3;
}

/** The share by which halving the steps moves Δ, noise included. Other measures are taken to move as much. */
function stepShare(replicates: PathSums[]): number {
  let [gap, size] = [0, 1e-300];
  replicates[0].first.forEach((_, i) => {
    const gaps = replicates.map(({ stepGaps }) => stepGaps[1 + i]);
    gap += Math.hypot(mean(gaps), standardError(gaps));
    size += mean(replicates.map(({ first }) => Math.abs(first[i])));
  });
  return Math.min(gap / size, 1);
}

/** A strike or a barrier may have been met by no path. An error is then about what one path would have added. */
function onePathOf(
  problem: Problem,
  model: Model,
  { counts }: PathSums,
  paths: number,
): (entry: Entry) => number {
  const bumps = bumpsOf(model, datesOf(problem).times);
  const vols = model.assets.map(({ diffusion }) => diffusion.vol(0, 0));
  const slope = (i: number, pass: number): number =>
    vols[i] > 0 ? 1 / (paths * counts[pass] * vols.length) : 0;
  const gamma = (i: number): number => slope(i, PASSES.gammas) / (2 * bumps[i]);
  return ({ quantity, assets: [i, j = i] }) => {
    switch (quantity) {
      case 'price':
        return isNote(problem.option) && vols.some(Boolean) ? 0.3 / paths : 0;
      case 'theta':
        return Math.hypot(...vols.map((vol, k) => (vol * vol * gamma(k)) / 2));
      case 'gamma':
      case 'crossGamma':
        return Math.sqrt(gamma(i) * gamma(j));
      default:
        return slope(i ?? 0, PASSES.slopes);
    }
  };
}

/** `bias` is the part of the price's error that more paths would not lessen. */
export function allErrorsOf(
  problem: Problem,
  model: Model,
  sampled: Corrected,
  replicates: PathSums[],
  paths: number,
): { stderr: Greeks; bias: number } {
  const { spots } = problem.market;
  const size = premiumBase(problem).amount + Math.abs(sampled.price);
  const rounding = ROUNDING[hasSkew(model) ? 'skew' : 'plain'] * size;
  const onePath = onePathOf(problem, model, replicates[0], paths);
  const bySteps = stepShare(replicates) / 3;
  const allowed = withAllowances(sampled, problem, (it) => {
    const usual =
      it === 'vegaMap' && hasSkew(model) ? QUOTE_ALLOWANCE : (ALLOWANCES[it] ?? OTHER_ALLOWANCE);
    return it === 'price' || it === 'delta' ? usual : Math.hypot(usual, bySteps);
  });
  const stderr = mapGreeks(allowed, (error, entry) => {
    const { quantity, assets } = entry;
    if (quantity === 'vegaMap') return error;
    const steps =
      quantity === 'price' || quantity === 'delta'
        ? stepError(replicates, 1 + (assets[0] ?? -1))
        : 0;
    return Math.hypot(
      error,
      Math.hypot(steps, rounding, size * onePath(entry)) / spotFactor(entry, spots),
    );
  });
  return { stderr, bias: Math.hypot(stepError(replicates, 0), rounding) };
}
