import { joinGreeks, mapGreeks } from '../../../../../src-shared/finance/measures.ts';
import { eventKinds } from '../../../../../src-shared/finance/products.ts';
import type { Corrected, Greeks } from '../../../../../src-shared/finance/results.ts';
import { deriveSeed } from '../../../../math/random.ts';
import { range } from '../../../../math/vectors.ts';
import { greeksFromX, type LogDerivatives } from '../../../../models/model-risk.ts';
import { hasSkew, thetaOf } from '../../../../models/model.ts';
import { thetaFromEquation } from '../../../european-risk.ts';
import { greeksFromLogs } from '../../../lifetime-risk.ts';
import { fromReplicates, mean, standardError } from '../../../statistics.ts';
import type { Estimate } from '../../ensemble.ts';
import { corrected as correctedBy, REPLICATES } from '../../evaluation/correction.ts';
import type { Correction, Sampling } from '../../evaluation/correction.ts';
import type { Evaluator } from '../../evaluation/evaluator.ts';
import { withRarePaths } from '../../evaluation/rare-paths.ts';
import { ownGreeks } from '../own-greeks.ts';
import type { PeriodNetworks } from '../period-networks.ts';
import { DerivativeSums } from './derivative-sums.ts';
import { LifetimeSums, type RiskSums } from './lifetime-sums.ts';
import { CARRIED_SHARE, ModelRiskSums } from './model-risk-sums.ts';
import { PathBlock } from './path-block.ts';
import type { Start } from './walk.ts';

const MOST_BLOCK_PATHS = 256;
/** Jet channels in one block: a fraction of a second's work. */
const BLOCK_CHANNELS = 2 ** 16;
/** The rule's loss against the best one is about this share of the gap between the bounds. */
const SHARE_OF_GAP = 1 / 3;
/**
 * Steps under a skew give a slightly wrong law, which biases the correction and not the networks'
 * own price. These shares are allowed for that: of one path's deviation, and of each Greek's correction.
 */
const STEP_BIAS = { price: 2e-3, greeks: 0.05 };
const AT_THE_START = ['delta', 'gamma', 'theta', 'crossGamma'];

/** Corrects a chain of networks at one point, a block of paths at a time. */
export class Sampler implements Correction {
  readonly blocks: number;
  readonly state: Float64Array[];
  private readonly block: PathBlock;
  private readonly seed: number;
  private readonly networks: PeriodNetworks;
  /** By replicate. */
  private readonly ruled = new Float64Array(REPLICATES);
  private readonly foreseen = new Float64Array(REPLICATES);
  private readonly squares = new Float64Array(REPLICATES);
  private readonly missed: DerivativeSums[];
  private readonly risk?: RiskSums;

  constructor(
    networks: PeriodNetworks,
    evaluator: Evaluator,
    start: Start,
    { paths, seed, withRisk, timeSteps }: Sampling,
  ) {
    const { model } = networks;
    const channels = (networks.periods.length - start.period) * (start.spots.length + 2);
    const fitting = Math.min(
      MOST_BLOCK_PATHS,
      Math.max(BLOCK_CHANNELS / channels, 32),
      paths / REPLICATES,
    );
    const size = 2 ** Math.max(0, Math.floor(Math.log2(fitting)));
    const block = (this.block = new PathBlock(networks, evaluator, start, {
      size,
      seed,
      timeSteps,
    }));
    this.blocks = REPLICATES * Math.max(1, Math.round(paths / REPLICATES / size));
    this.networks = networks;
    this.seed = seed;
    this.missed = range(REPLICATES).map(() => new DerivativeSums(block.walk.scores.length));
    if (withRisk) {
      this.risk = model
        ? new ModelRiskSums(networks, model, evaluator, block, REPLICATES)
        : new LifetimeSums(networks, evaluator, block, REPLICATES);
    }
    this.state = [this.ruled, this.foreseen, ...this.missed.map(({ numbers }) => numbers)];
    this.state.push(...(this.risk?.state ?? []), ...(model ? [this.squares] : []));
  }

  addBlock(number: number): void {
    const { block } = this;
    const { period, time } = block.start;
    const replicate = number % REPLICATES;
    block.simulate(replicate, Math.floor(number / REPLICATES) * block.paths.length);
    const { from } = block.paths[0].legs[0];
    const [residual] = block.residualsAt(period, 1, (_, x) => (x.set(from), time));
    for (const path of block.paths) {
      this.ruled[replicate] += path.ruled;
      this.foreseen[replicate] += path.foreseen;
      this.squares[replicate] += path.ruled ** 2;
      block.addMisses(this.missed[replicate], path, 0, residual);
    }
    this.risk?.add(block, replicate, deriveSeed(this.seed, 2, number));
  }

  /** `own` is what the first network says at the start, with its cross gammas. */
  result(own: Greeks): Estimate {
    const { market, option } = this.networks.problem;
    const { start, paths } = this.block;
    const here = {
      market: { ...market, spots: start.spots },
      option: { ...option, maturity: option.maturity - start.time },
    };
    return withRarePaths(here, this.sampled(own), this.blocks * paths.length);
  }

  private sampled(own: Greeks): Estimate {
    const { networks, risk, block } = this;
    const { model } = networks;
    const { scores } = block.walk;
    const count = (this.blocks * block.paths.length) / REPLICATES;
    // Sums over this many paths are means in the money of the start.
    const divisor = count * (model?.worthAt(block.start.time) ?? 1);
    const { greeksFrom, theta } = this.equationAt(own);
    // The network's own Θ misses the equation by its residual, which the true price does not.
    const start = { ...own, theta };
    const owns = range(risk ? REPLICATES : 0).map((k) => risk!.withRisk(own, k, count, false));
    const replicates = this.missed.map((sums, replicate) => {
      const price = own.price + this.ruled[replicate] / divisor;
      if (scores.length === 0) return { ...mapGreeks(owns[0] ?? own, () => null), price };
      const missed = greeksFrom(sums.means(scores, divisor));
      const greeks = joinGreeks([start, missed], ([a, b]) => a + b);
      return { ...(risk?.withRisk(greeks, replicate, count, true) ?? greeks), price };
    });
    const corrected = fromReplicates(replicates);
    const withRisk = { ...(risk && joinGreeks(owns, mean)), ...own };
    const isStepped = !!model && hasSkew(model.model);
    if (isStepped) corrected.stderr = widened(corrected, { ...withRisk, theta });
    // Sampling cannot see the rounding in the networks' own values, nor the time steps.
    const deviation = Math.sqrt(mean([...this.squares]) * count) / divisor;
    const unseen =
      1e-13 * (Math.abs(own.price) + networks.forms.unit) +
      (isStepped ? STEP_BIAS.price * deviation : 0);
    const ruled = { price: corrected.price, stderr: Math.hypot(corrected.stderr.price, unseen) };
    corrected.stderr.price = ruled.stderr;
    const kinds = eventKinds(networks.problem.option);
    const isIssuers = kinds.includes('issuer call');
    if (!isIssuers && !kinds.some((kind) => kind.endsWith('exercise')))
      return { own: withRisk, corrected };

    // Any rule is worse for its chooser than the best, and foresight is better.
    const prices = Array.from(this.foreseen, (total) => own.price + total / divisor);
    const foreseen = { price: mean(prices), stderr: Math.hypot(standardError(prices), unseen) };
    const [lower, upper] = isIssuers ? [foreseen, ruled] : [ruled, foreseen];
    const bounds = {
      ...{ lower: lower.price, lowerStderr: lower.stderr },
      ...{ upper: upper.price, upperStderr: upper.stderr },
    };
    const gap = foreseen.price - ruled.price;
    corrected.price += SHARE_OF_GAP * gap;
    corrected.stderr.price = Math.hypot(ruled.stderr, SHARE_OF_GAP * gap);
    return { own: withRisk, corrected, bounds };
  }

  /** What the pricing equation makes of derivatives at the start, and the Θ that it gives `own`. */
  private equationAt(own: Greeks): {
    greeksFrom: (logs: LogDerivatives) => Greeks;
    theta: Greeks['theta'];
  } {
    const { start } = this.block;
    const { model, problem } = this.networks;
    if (!model) {
      const here = { ...problem, market: { ...problem.market, spots: start.spots } };
      const theta = thetaFromEquation(here.market, own);
      return { greeksFrom: (logs) => greeksFromLogs(here, logs), theta };
    }
    const here = model.seenFrom(start.time, this.networks.pointAt(start));
    const theta = thetaOf(here, own.price, own.delta as number[], own.crossGamma as number[][]);
    return { greeksFrom: (logs) => greeksFromX(here, logs), theta };
  }
}

/** Under a skew, the errors with a share of each correction added. */
function widened(corrected: Corrected, own: Greeks): Greeks {
  return joinGreeks([corrected.stderr, corrected, own], ([error, after, before], { quantity }) => {
    const share = AT_THE_START.includes(quantity) ? STEP_BIAS.greeks : CARRIED_SHARE;
    return quantity === 'price' ? error : Math.hypot(error, share * (after - before));
  });
}

/** The networks' own values at one point, and their correction by all the paths at once. */
export function sampledAt(
  networks: PeriodNetworks,
  evaluator: Evaluator,
  start: Start,
  sampling: Sampling,
): Estimate {
  const sampler =
    sampling.paths > 0 ? new Sampler(networks, evaluator, start, sampling) : undefined;
  return correctedBy(ownGreeks(networks, evaluator, start), sampler);
}
