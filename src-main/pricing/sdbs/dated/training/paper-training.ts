import { payoff } from '../../../../../src-shared/finance/payoff.ts';
import type { FlatProblem, Option } from '../../../../../src-shared/finance/problem.ts';
import { deriveSeed } from '../../../../math/random.ts';
import { EuropeanTraining } from '../../european/training.ts';
import { paperLoss, type PaperPaths } from '../../recipes/paper.ts';
import { diffuse } from '../../sampling.ts';
import type { TrainingPlan } from '../../settings.ts';
import type { NetworkModel } from '../model/network-model.ts';
import type { PeriodNetworks } from '../period-networks.ts';

/** The paper's Euler steps in the log, with each step's vols taken at its start. */
function eulerPaths(networks: PeriodNetworks, model: NetworkModel): PaperPaths {
  const { frame, periods, problem } = networks;
  const { assets } = model.model;
  const { escrows, scales } = model.levelsOn(0);
  const [{ end, event }] = periods;
  const paid = model.worthAt(end, event.paidAt);
  const [zeros, motions] = [0, 1].map(() => new Float64Array(assets.length));
  return {
    frame,
    step(x, time, years, z) {
      diffuse(motions, zeros, frame, 0, Math.sqrt(years), z);
      for (let i = 0; i < x.length; i++) {
        const vol = assets[i].diffusion.vol(time, x[i]);
        x[i] += vol * (motions[i] - (vol / 2 + assets[i].quantoDrift) * years);
      }
    },
    payoff: (x) =>
      paid *
      payoff(
        problem.option as Option,
        scales.map((scale, i) => escrows[i] + scale * Math.exp(x[i])),
      ),
  };
}

/** The paper's loss and schedule, for the one network of a European option under a model. */
export function paperTraining(
  networks: PeriodNetworks,
  model: NetworkModel,
  plan: TrainingPlan,
  seed: number,
): EuropeanTraining {
  const problem = networks.problem as FlatProblem<Option>;
  const form = networks.form(0);
  const paths = eulerPaths(networks, model);
  const source = paperLoss(problem, form, paths, plan, deriveSeed(seed, 1));
  return new EuropeanTraining(source, networks.architecture, plan, seed, networks.numbers);
}
