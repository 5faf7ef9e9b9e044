import { joinGreeks, mapGreeks } from '../../../../../src-shared/finance/measures.ts';
import type { FlatProblem } from '../../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../../src-shared/finance/products.ts';
import type { Bounds, Corrected, Greeks } from '../../../../../src-shared/finance/results.ts';
import { deriveSeed } from '../../../../math/random.ts';
import { range } from '../../../../math/vectors.ts';
import { thetaFromEquation } from '../../../european-risk.ts';
import { greeksFromLogs, withLifetimeRisk } from '../../../lifetime-risk.ts';
import { fromReplicates, mean, standardError } from '../../../statistics.ts';
import type { Evaluator } from '../../evaluation/evaluator.ts';
import { scoreMatrix } from '../../evaluation/scores.ts';
import { ownGreeks } from '../own-greeks.ts';
import type { PeriodNetworks } from '../period-networks.ts';
import { addLogs, DerivativeSums } from './derivative-sums.ts';
import { LifetimeSums } from './lifetime-sums.ts';
import { addMisses, PathBlock, type Start } from './path-block.ts';

/** Independent scramblings. Their scatter gives the standard errors. */
const REPLICATES = 32;
const MOST_BLOCK_PATHS = 256;
/** Jet channels in one block: a fraction of a second's work. */
const BLOCK_CHANNELS = 2 ** 16;
/** The rule's loss against the best one is about this share of the gap between the bounds. */
const SHARE_OF_GAP = 1 / 3;

/** What one chain of networks says at one point, and what paths that it never saw add to that. */
export interface Sampled {
  own: Greeks;
  corrected?: Corrected;
  bounds?: Record<keyof Bounds, number>;
}

export interface Sampling {
  paths: number;
  seed: number;
  withRisk: boolean;
}

/** Corrects a chain of networks at one point, a block of paths at a time. */
export class Sampler {
  readonly blocks: number;
  readonly state: Float64Array[];
  private readonly problem: FlatProblem;
  private readonly block: PathBlock;
  private readonly seed: number;
  private readonly scores: Float64Array[];
  private readonly networks: PeriodNetworks;
  private readonly evaluator: Evaluator;
  private readonly start: Start;
  /** By replicate. */
  private readonly lower = new Float64Array(REPLICATES);
  private readonly upper = new Float64Array(REPLICATES);
  private readonly missed: DerivativeSums[];
  private readonly lifetime?: LifetimeSums;

  constructor(
    networks: PeriodNetworks,
    evaluator: Evaluator,
    start: Start,
    { paths, seed, withRisk }: Sampling,
  ) {
    const { market, option } = networks.problem;
    const channels = (networks.periods.length - start.period) * (market.spots.length + 2);
    const fitting = Math.min(
      MOST_BLOCK_PATHS,
      Math.max(BLOCK_CHANNELS / channels, 32),
      paths / REPLICATES,
    );
    const size = 2 ** Math.max(0, Math.floor(Math.log2(fitting)));
    this.blocks = REPLICATES * Math.max(1, Math.round(paths / REPLICATES / size));
    this.problem = { market: { ...market, spots: start.spots }, option };
    this.networks = networks;
    this.evaluator = evaluator;
    this.start = start;
    this.seed = seed;
    this.block = new PathBlock(networks, evaluator, start, size, seed);
    this.scores = scoreMatrix(market, networks.frame);
    this.missed = range(REPLICATES).map(() => new DerivativeSums(this.scores.length));
    if (withRisk) this.lifetime = new LifetimeSums(networks, evaluator, this.scores, REPLICATES);
    this.state = [this.lower, this.upper, ...this.missed.map(({ numbers }) => numbers)];
    this.state.push(...(this.lifetime?.state ?? []));
  }

  addBlock(number: number): void {
    const { block, networks, start } = this;
    const replicate = number % REPLICATES;
    block.simulate(replicate, Math.floor(number / REPLICATES) * block.paths.length);
    const { from } = block.paths[0].legs[0];
    const here = networks.jets(
      this.evaluator,
      start.period,
      networks.residualFrame,
      1,
      (_, x) => (x.set(from), start.time),
    );
    const residual = here[here.length - 1] - networks.problem.market.rate * here[0];
    for (const path of block.paths) {
      this.lower[replicate] += path.lower;
      this.upper[replicate] += path.upper;
      addMisses(this.missed[replicate], path, 0, block.periods[0].end - start.time, residual);
    }
    this.lifetime?.add(block, replicate, deriveSeed(this.seed, 2, number));
  }

  /** `own` is what the first network says at the start, with its cross gammas. */
  result(own: Greeks): Sampled {
    const { problem, scores } = this;
    const count = (this.blocks * this.block.paths.length) / REPLICATES;
    const lifetimes = range(REPLICATES).map((replicate) => this.lifetime?.means(replicate, count));
    // The network's own Θ misses the equation by its residual, which the true price does not.
    const start = { ...own, theta: thetaFromEquation(problem.market, own) };
    const replicates = this.missed.map((sums, replicate) => {
      const missed =
        scores.length > 0 ? greeksFromLogs(problem, sums.means(scores, count)) : undefined;
      const greeks = missed ? joinGreeks([start, missed], ([a, b]) => a + b) : own;
      const life = lifetimes[replicate];
      const all = life
        ? withLifetimeRisk(problem, greeks, life.missed ? addLogs(life.own, life.missed) : life.own)
        : greeks;
      return {
        ...(missed ? all : mapGreeks(all, () => null)),
        price: own.price + this.lower[replicate] / count,
      };
    });
    const corrected = fromReplicates(replicates);
    const risks = lifetimes.flatMap((life) =>
      life ? withLifetimeRisk(problem, own, life.own) : [],
    );
    const withRisk = { ...(risks.length > 0 && joinGreeks(risks, mean)), ...own };
    // Sampling cannot see the rounding in the networks' own values.
    const rounding = 1e-13 * (Math.abs(own.price) + this.networks.forms.unit);
    const lowerStderr = (corrected.stderr.price = Math.hypot(corrected.stderr.price, rounding));
    if (isNote(problem.option)) return { own: withRisk, corrected };

    const uppers = Array.from(this.upper, (total) => own.price + total / count);
    const upperStderr = Math.hypot(standardError(uppers), rounding);
    const bounds = { lower: corrected.price, lowerStderr, upper: mean(uppers), upperStderr };
    const gap = bounds.upper - bounds.lower;
    corrected.price += SHARE_OF_GAP * gap;
    corrected.stderr.price = Math.hypot(lowerStderr, SHARE_OF_GAP * gap);
    return { own: withRisk, corrected, bounds };
  }
}

/** The networks' own values at one point, and their correction by all the paths at once. */
export function sampledAt(
  networks: PeriodNetworks,
  evaluator: Evaluator,
  start: Start,
  sampling: Sampling,
): Sampled {
  const own = ownGreeks(networks, evaluator, start);
  if (sampling.paths === 0 || !Number.isFinite(own.price)) return { own };
  const sampler = new Sampler(networks, evaluator, start, sampling);
  for (let block = 0; block < sampler.blocks; block++) sampler.addBlock(block);
  return sampler.result(own);
}
