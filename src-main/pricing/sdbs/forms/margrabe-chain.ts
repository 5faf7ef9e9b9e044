import { normalCdf, normalPdf } from '../../../math/normal.ts';
import { range } from '../../../math/vectors.ts';
import { blend, chain, divide, newJet, squareRoot } from '../../../network/jets.ts';
import type { Frame, Jet } from '../../../network/jets.ts';
import { ChainSkews } from './chain-skews.ts';
import { addProduct, clear, LEAST_VARIANCE } from './released/family/core.ts';

/** Keeps the kink between two perfectly correlated assets smooth: a share of their variances squared. */
const DECORRELATION = 1e-3;

/** Lognormal assets at one horizon, in the order in which they join a chain. */
export interface Lognormals {
  logForwards: Jet[];
  /** Of the logs: [asset][that asset or a later one]. */
  covariance: Jet[][];
}

export function newLognormals(assets: number, frame: Frame): Lognormals {
  const jets = (): Jet[] => range(assets).map(() => newJet(frame));
  return { logForwards: jets(), covariance: range(assets).map(jets) };
}

/** Fills in the covariance. `order` is the asset at each place, and `deviations` is by asset. */
export function setCovariance(
  { covariance }: Lognormals,
  order: number[],
  deviations: Jet[],
  correlation: number[][],
): void {
  for (let place = 0; place < order.length; place++) {
    for (let later = place; later < order.length; later++) {
      const i = order[place];
      const k = order[later];
      const entry = covariance[place][later];
      clear(entry);
      addProduct(entry, correlation[i][k], deviations[i], deviations[k]);
    }
  }
}

/** What a chain saw when one asset joined it. */
export interface Link {
  /** The deviation of the asset's log against the extreme so far, and its lead in those deviations. */
  readonly deviation: Jet;
  readonly lead: Jet;
  /** Φ(lead), and 1 / (1 + lead² / 4). */
  readonly chance: Jet;
  readonly nearness: Jet;
  /** A sixth of the skewness that earlier kinks give the lead, if the chain follows that. */
  readonly skew: Jet;
}

/**
 * The expected best or worst of lognormal assets. They join one at a time by Margrabe's formula,
 * and each extreme is taken for a lognormal with Clark's (1961) variance and covariances. That is
 * exact for two. It errs least when each newcomer has a larger vol than those before it, whose
 * skew it then blurs. So a strike goes first.
 */
export class MargrabeChain {
  /** The extreme so far: ln of its mean, its log's variance, and that log's covariance with each asset's. */
  readonly logForward: Jet;
  readonly variance: Jet;
  readonly covariances: Jet[];
  /** By asset. */
  readonly links: Link[];
  private readonly skews?: ChainSkews;
  private readonly side: number;
  private readonly work: Jet[];

  /** `side` is 1 for the best and −1 for the worst. */
  constructor(assets: number, side: number, frame: Frame, withSkew = false) {
    if (withSkew) this.skews = new ChainSkews(assets, frame);
    const jet = (): Jet => newJet(frame);
    this.side = side;
    [this.logForward, this.variance, ...this.work] = range(5).map(jet);
    this.covariances = range(assets).map(jet);
    this.links = range(assets).map(() => ({
      deviation: jet(),
      lead: jet(),
      chance: jet(),
      nearness: jet(),
      skew: jet(),
    }));
  }

  startAtLevel(logLevel: number): void {
    for (const jet of this.covariances) clear(jet);
    clear(this.variance);
    clear(this.logForward, logLevel);
  }

  startAtFirst({ logForwards, covariance: [row] }: Lognormals): void {
    this.logForward.set(logForwards[0]);
    this.variance.set(row[0]);
    for (let k = 1; k < row.length; k++) this.covariances[k].set(row[k]);
  }

  join(k: number, { logForwards, covariance }: Lognormals): void {
    const { logForward, variance, covariances, side, work } = this;
    const { deviation, lead, chance, nearness } = this.links[k];
    const own = covariance[k][k];
    const gap = work[0];
    const gain = work[1];
    const change = work[2];
    blend(change, 1, variance, 1, own);
    blend(deviation, 1, change, -2, covariances[k]);
    deviation[0] = Math.max(deviation[0], 0) + LEAST_VARIANCE;
    addProduct(deviation, DECORRELATION, change, change);
    squareRoot(deviation, deviation);
    blend(gap, 1, logForwards[k], -1, logForward);
    blend(lead, side, gap, 0, gap);
    divide(lead, lead, deviation);
    const z = lead[0];
    const density = normalPdf(z);
    chain(chance, lead, normalCdf(z), density, -z * density);
    const bell = 1 / (1 + 0.25 * z * z);
    const half = 0.5 * bell * bell;
    chain(nearness, lead, bell, -z * half, half * (z * z * bell - 1));
    writeGain(gain, gap, deviation, side);
    this.skews?.join(k, this, covariance[k], gain, side);

    // The extreme's variance is (1 − Φ)·v₁ + Φ·v₂ − gain·(gain − gap).
    blend(logForward, 1, logForward, 1, gain);
    blend(change, 1, own, -1, variance);
    addProduct(variance, 1, chance, change);
    blend(change, 1, gain, -1, gap);
    addProduct(variance, -1, gain, change);
    for (let later = k + 1; later < covariances.length; later++) {
      blend(change, 1, covariance[k][later], -1, covariances[later]);
      addProduct(covariances[later], 1, chance, change);
    }
  }
}

/** ln E[the extreme of 1 and a lognormal], whose mean has the log `gap`. */
function writeGain(out: Jet, gap: Jet, deviation: Jet, side: number): void {
  const y = gap[0];
  const s = deviation[0];
  const z = y / s;
  const taken = side * (z + 0.5 * s);
  const kept = side * (0.5 * s - z);
  // Amounts are over the likelier one, so that a certain outcome is exact.
  const isTaken = side * y > 0;
  const ratio = Math.exp(isTaken ? -y : y);
  const newcomer = normalCdf(taken) * (isTaken ? 1 : ratio);
  const mean = newcomer + normalCdf(kept) * (isTaken ? ratio : 1);
  const byGap = newcomer / mean;
  const byDeviation = (side * normalPdf(isTaken ? taken : kept)) / mean;
  const gapBend = byGap * (1 - byGap) + byDeviation / s;
  const mixed = byDeviation * (0.5 - z / s - byGap);
  const deviationBend = byDeviation * ((z * z) / s - 0.25 * s - byDeviation);
  const last = out.length - 1;
  let bends = 0;
  for (let j = 1; j < last; j++) {
    const a = gap[j];
    const b = deviation[j];
    bends += a * (gapBend * a + 2 * mixed * b) + deviationBend * b * b;
    out[j] = byGap * a + byDeviation * b;
  }
  out[last] = byGap * gap[last] + byDeviation * deviation[last] + 0.5 * bends;
  out[0] = Math.log(mean) + (isTaken ? y : 0);
}
