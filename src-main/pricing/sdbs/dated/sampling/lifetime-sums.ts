import type { FlatProblem } from '../../../../../src-shared/finance/problem.ts';
import type { Greeks } from '../../../../../src-shared/finance/results.ts';
import { Random } from '../../../../math/random.ts';
import { range } from '../../../../math/vectors.ts';
import type { Frame } from '../../../../network/jets.ts';
import { withLifetimeRisk } from '../../../lifetime-risk.ts';
import type { Evaluator } from '../../evaluation/evaluator.ts';
import { diffuse, marketFrame } from '../../sampling.ts';
import type { PeriodNetworks } from '../period-networks.ts';
import { scatterVols } from '../training/period-points.ts';
import { addLogs, DerivativeSums } from './derivative-sums.ts';
import type { PathBlock } from './path-block.ts';

/** Of a period's standard deviation. */
const STEP = 1e-3;

/** What the paths gather for the risk measures, by replicate. */
export interface RiskSums {
  readonly state: Float64Array[];
  add(block: PathBlock, replicate: number, seed: number): void;
  /** Adds the measures from a replicate of `count` paths: the networks' own, or with what they miss. */
  withRisk(greeks: Greeks, replicate: number, count: number, isCorrected: boolean): Greeks;
}

/**
 * In a flat market: the integrals of the value, the deltas and the gammas over the contract's life, from which its
 * other risk follows. Their means stay constant through a period, so each is taken at its start.
 */
export class LifetimeSums implements RiskSums {
  /** By replicate: what the networks say, and what they miss. */
  private readonly own: DerivativeSums[];
  private readonly missed: DerivativeSums[];
  private readonly networks: PeriodNetworks;
  private readonly problem: FlatProblem;
  private readonly evaluator: Evaluator;
  private readonly isRegular: boolean;
  /** The market's, or one along each asset when the market cannot move in every direction. */
  private readonly frame: Frame;
  private readonly scores: Float64Array[];

  constructor(
    networks: PeriodNetworks,
    evaluator: Evaluator,
    { start, walk: { scores } }: PathBlock,
    replicates: number,
  ) {
    const { market, option } = networks.problem;
    const vols = scatterVols(market);
    const diagonal = (entry: (vol: number) => number): number[][] =>
      vols.map((vol, i) => vols.map((_, j) => (i === j ? entry(vol) : 0)));
    this.networks = networks;
    this.problem = { market: { ...market, spots: start.spots }, option };
    this.evaluator = evaluator;
    this.isRegular = scores.length > 0;
    this.frame = this.isRegular
      ? networks.frame
      : marketFrame(
          market,
          diagonal((vol) => vol),
        );
    this.scores = this.isRegular
      ? scores
      : diagonal((vol) => 1 / vol).map((row) => Float64Array.from(row));
    [this.own, this.missed] = [0, 1].map(() =>
      range(replicates).map(() => new DerivativeSums(vols.length)),
    );
  }

  get state(): Float64Array[] {
    return [...this.own, ...this.missed].map(({ numbers }) => numbers);
  }

  add(block: PathBlock, replicate: number, seed: number): void {
    const { networks, frame } = this;
    const n = frame.directions;
    const random = new Random(seed);
    const spots = new Float64Array(n);
    const signs = block.paths.map(() => new Float64Array(n));
    block.periods.forEach(({ index, start, end }, k) => {
      const alive = block.paths.filter(({ lived }) => lived > k);
      const step = STEP * Math.sqrt(end - start);
      const jets = networks.jets(this.evaluator, index, frame, 2 * alive.length, (point, x) => {
        const { from } = alive[point >> 1].legs[k];
        x.set(from);
        if (point % 2 === 0) return start;
        const own = signs[point >> 1];
        for (let j = 0; j < n; j++) own[j] = random.bits() < 0 ? -1 : 1;
        diffuse(spots, from, frame, 0, step, own);
        x.set(spots);
        return start;
      });
      const discount = block.discount(start);
      alive.forEach((path, p) => {
        const at = 2 * p * (n + 2);
        this.own[replicate].addJet((end - start) * discount, jets, at, signs[p], step);
        if (!this.isRegular) return;
        const residual = discount * (jets[at + n + 1] - networks.problem.market.rate * jets[at]);
        block.addMisses(this.missed[replicate], path, k, residual, end - start);
      });
    });
  }

  withRisk(greeks: Greeks, replicate: number, count: number, isCorrected: boolean): Greeks {
    const [own, missed] = [this.own, this.missed].map((all) =>
      all[replicate].means(this.scores, count),
    );
    return withLifetimeRisk(this.problem, greeks, isCorrected ? addLogs(own, missed) : own);
  }
}
