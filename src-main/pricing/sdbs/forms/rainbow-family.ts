// The form of a family of best-of or worst-of options. The strike joins the assets as one more of
// them, with no vol. A best-of call is then max(K, S) − K, and a worst-of call min(S) − min(K, S).
import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { UNSET } from '../../../math/unset.ts';
import { range } from '../../../math/vectors.ts';
import { blend, chain, multiply, newJet, type Frame, type Jet } from '../../../network/jets.ts';
import type { Numbers } from './form.ts';
import { MargrabeChain, newLognormals, setCovariance, type Lognormals } from './margrabe-chain.ts';
import { addProduct, clear, exponential, inverseRoot } from './released/family/core.ts';
import { LEAST_VARIANCE, pairCount } from './released/family/core.ts';
import { putScaled, type Core, type Terminal } from './released/family/core.ts';
import { familyForm, type FamilyForm } from './released/family/form.ts';
import { squash } from './released/hinge.ts';

const ENVELOPE_SCALE = 0.02;
/** A strike of 0 or less stands as this, and the rest of it is cash. */
const LEAST_STRIKE = 1e-60;
/**
 * The assets join in the order of their vols, so the price has a seam, as small as its error, where
 * two change places. Each asset's vol counts this share more than the last one's, which keeps the
 * seams away from equal and round vols.
 */
const HANDICAP = 0.0137;

/** With fewer assets, the released form does as well. */
export const suitsRainbowFamily = ({ market, option }: FlatProblem<Option>): boolean =>
  !('weights' in option) && market.spots.length >= 3;

/** With `isAnyDiffusion`, time uses up the covariance of a frame's loadings, and not the market's. */
export function rainbowFamilyForm(
  problem: FlatProblem<Option>,
  isAnyDiffusion = false,
): FamilyForm {
  const { market, option } = problem;
  const n = market.spots.length;
  const side = option.type === 'best-of' ? 1 : -1;
  const sign = 'right' in option && option.right === 'put' ? -1 : 1;
  const inputCount = 7 * n - 1 + 3 * pairCount(n) + (side === sign ? 0 : n - 1);
  const inFrame = (frame: Frame): Core => new ChainedCore({ n, side, sign, isAnyDiffusion }, frame);
  return familyForm(problem, { name: 'rainbow-family', inputCount, inFrame });
}

interface Terms {
  n: number;
  /** 1 for the best, and −1 for the worst. */
  side: number;
  /** 1 for a call, and −1 for a put. */
  sign: number;
  isAnyDiffusion: boolean;
}

class ChainedCore implements Core {
  readonly base: Jet;
  readonly envelope: Jet;
  readonly moneyness: Jet;
  variance = UNSET;
  private readonly side: number;
  private readonly sign: number;
  private readonly struck: MargrabeChain;
  /** The assets alone, where the payoff needs them. */
  private readonly plain?: MargrabeChain;
  /** Set if its loadings use up the covariance. */
  private readonly diffusion?: Frame;
  private readonly order: number[];
  private readonly assets: Lognormals;
  /** One over the root mean square of the assets' deviations. */
  private readonly perVol: Jet;
  private readonly work: Jet[];

  constructor({ n, side, sign, isAnyDiffusion }: Terms, frame: Frame) {
    if (isAnyDiffusion) this.diffusion = frame;
    this.side = side;
    this.sign = sign;
    this.struck = new MargrabeChain(n, side, frame, true);
    if (side !== sign) this.plain = new MargrabeChain(n, side, frame);
    this.order = range(n);
    this.assets = newLognormals(n, frame);
    [this.base, this.envelope, this.moneyness, this.perVol, ...this.work] = range(8).map(() =>
      newJet(frame),
    );
  }

  visit(terminal: Terminal, inputs: Numbers, at: number): void {
    const { struck, plain, assets, base, envelope, perVol, side, sign } = this;
    const [input, forward] = this.work;
    const n = this.order.length;
    const strike = Math.max(terminal.strike, LEAST_STRIKE);
    this.sort(terminal);
    clear(input, LEAST_VARIANCE);
    for (let k = 0; k < n; k++) blend(input, 1, input, 1 / n, assets.covariance[k][k]);
    inverseRoot(perVol, input);
    multiply(input, input, perVol);
    at = putScaled(input, 4, 0.25, inputs, at);

    struck.startAtLevel(Math.log(strike));
    for (let k = 0; k < n; k++) at = this.join(k, inputs, at);
    at = this.putAssets(terminal, inputs, at);
    exponential(forward, struck.logForward);
    this.variance = Math.max(struck.variance[0], LEAST_VARIANCE) * forward[0] ** 2;
    this.writeRoom();
    multiply(envelope, envelope, forward);
    blend(base, side, forward, 0, forward);
    if (sign > 0) base[0] += strike - terminal.strike;
    if (!plain) {
      base[0] -= side * strike;
      return;
    }
    plain.startAtFirst(assets);
    for (let k = 1; k < n; k++) {
      plain.join(k, assets);
      squash(input, plain.links[k].lead);
      at = putScaled(input, 0.5, 0, inputs, at);
    }
    exponential(forward, plain.logForward);
    blend(base, 1, base, -side, forward);
  }

  private sort({ logForwards, deviations, correlation }: Terminal): void {
    const { order, assets, diffusion } = this;
    const rank = (i: number): number => deviations[i][0] * (1 + HANDICAP * i);
    order.sort((i, k) => rank(i) - rank(k) || i - k);
    order.forEach((i, place) => (assets.logForwards[place] = logForwards[i]));
    setCovariance(assets, order, deviations, correlation);
    if (!diffusion) return;
    const { directions, loadings } = diffusion;
    for (let place = 0; place < order.length; place++) {
      const i = order[place];
      for (let later = place; later < order.length; later++) {
        let rate = 0;
        for (let j = 0; j < directions; j++)
          rate -= loadings[i * directions + j] * loadings[order[later] * directions + j];
        assets.covariance[place][later][directions + 1] = rate;
      }
      deviations[i][directions + 1] =
        assets.covariance[place][place][directions + 1] / (2 * deviations[i][0] || 1);
    }
  }

  /** Also writes what the network needs to know of the meeting. */
  private join(k: number, inputs: Numbers, at: number): number {
    const { struck, assets, perVol } = this;
    const row = assets.covariance[k];
    const [input, scale] = this.work;
    const { deviation, lead, chance, skew } = struck.links[k];
    multiply(scale, perVol, perVol);
    if (k > 0) {
      multiply(input, struck.variance, scale);
      at = putScaled(input, 3, 0.3, inputs, at);
    }
    for (let later = k + 1; later < row.length && pairCount(row.length) > 0; later++) {
      blend(input, 1, row[later], -1, struck.covariances[later]);
      multiply(input, input, scale);
      at = putScaled(input, 2, 0.2, inputs, at);
    }
    struck.join(k, assets);
    if (k > 0) {
      blend(input, 20, skew, 0, skew);
      squash(input, input);
      at = putScaled(input, 1, 0.5, inputs, at);
    }
    multiply(input, deviation, perVol);
    at = putScaled(input, 3, 0.8, inputs, at);
    squash(input, lead);
    at = putScaled(input, 0.7, 0, inputs, at);
    return putScaled(chance, 3, 0.5, inputs, at);
  }

  /** Each asset's vol and its distance from the extreme, and each pair's spread and distance. */
  private putAssets({ deviations }: Terminal, inputs: Numbers, at: number): number {
    const { struck, perVol, side, order } = this;
    const { logForwards, covariance } = this.assets;
    const [input, spread, scale] = this.work;
    for (let i = 0; i < order.length; i++) {
      multiply(input, deviations[order[i]], perVol);
      at = putScaled(input, 2, 1, inputs, at);
      blend(input, side, logForwards[i], -side, struck.logForward);
      multiply(input, input, perVol);
      squash(input, input);
      at = putScaled(input, 1, -1, inputs, at);
      for (let k = 0; k < i && pairCount(order.length) > 0; k++) {
        blend(spread, 1.01, covariance[i][i], 1.01, covariance[k][k]);
        blend(spread, 1, spread, -2, covariance[k][i]);
        spread[0] += LEAST_VARIANCE;
        inverseRoot(scale, spread);
        blend(input, 1, logForwards[i], -1, logForwards[k]);
        multiply(input, input, scale);
        squash(input, input);
        at = putScaled(input, 0.5, 0, inputs, at);
        multiply(spread, spread, scale);
        multiply(spread, spread, perVol);
        at = putScaled(spread, 2, 1, inputs, at);
      }
    }
    return at;
  }

  /** The chain errs where a kink lies near an earlier one, and only while no later asset is sure to lead. */
  private writeRoom(): void {
    const { envelope, struck, plain } = this;
    const [crossing, , room, stays] = this.work;
    clear(envelope);
    clear(crossing);
    clear(stays, 1);
    for (const { deviation, nearness, chance } of struck.links) {
      multiply(room, deviation, nearness);
      addProduct(envelope, ENVELOPE_SCALE, room, crossing);
      blend(crossing, 1, crossing, 1, nearness);
      if (!plain) continue;
      multiply(room, stays, chance);
      blend(stays, 1, stays, -1, room);
    }
    if (!plain) return;
    // Both chains agree where the strike has no chance to be the extreme.
    const root = Math.sqrt(Math.max(stays[0], 0) + 1e-6);
    chain(stays, stays, 2 * root, 1 / root, -0.5 / root ** 3);
    multiply(envelope, envelope, stays);
  }
}
