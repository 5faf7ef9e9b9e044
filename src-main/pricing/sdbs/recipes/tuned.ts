import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { jetsToday } from '../forms/choose.ts';
import { putResidual, type Form } from '../forms/form.ts';
import { cashDeltas, typicalMove } from '../forms/released/scales.ts';
import type { Frame } from '../../../network/jets.ts';
import { alignedFrame } from '../sampling.ts';
import type { Loss } from '../../../network/training/loss.ts';
import { TunedPoints } from './tuned-points.ts';

/** The geometric form moves with the first aligned factor alone, so the others are left out. */
export function trainingFrame(problem: FlatProblem<Option>): Frame {
  const frame = alignedFrame(problem);
  if (problem.option.type !== 'geometric' || frame.directions === 0) return frame;
  const loadings = frame.loadings.filter((_, entry) => entry % frame.directions === 0);
  return { ...frame, directions: 1, loadings };
}

/**
 * Among many assets, the least risky hardly move the price, and their gammas would be learned
 * poorly. Their training points are spread further. A spread is left alone, to keep its hedge.
 */
function stretched(problem: FlatProblem<Option>, frame: Frame): Frame {
  const risks = cashDeltas(problem).map((cash, i) => cash * problem.market.vols[i]);
  const isLong = problem.option.type === 'basket' && risks.every((risk) => risk >= 0);
  if (!isLong || risks.length <= 4) return frame;
  const largest = Math.max(...risks);
  const stretches = risks.map((risk) => (risk > 0 ? Math.min((largest / risk) ** 0.7, 2.5) : 1));
  const loadings = frame.loadings.map((b, at) => b * stretches[Math.floor(at / frame.directions)]);
  return { ...frame, loadings };
}

/** The Black-Scholes residual alone. `form` must meet the payoff. */
export function tunedRecipe(
  problem: FlatProblem<Option>,
  form: Form,
  loss: { batch: number; pdeWeight: number },
  seed: number,
): Loss {
  const { rate } = problem.market;
  const { maturity } = problem.option;
  const frame = trainingFrame(problem);
  const jets = form.inFrame(frame);
  const channels = frame.directions + 2;
  const isRainbow = !('weights' in problem.option);
  // Far from the money, what matters happens on the way to it. The points go half of that way.
  const { moneyness } = jetsToday(form, frame);
  const tilt = isRainbow ? 0 : -0.5 * moneyness[0] * Math.sign(moneyness[1]);
  // Where many kinks cross, a heavy weight near today leaves a bias later on, and so in Δ.
  const closeWeight = form.name === 'extreme' ? 1.7 : 3;
  const source = new TunedPoints(problem, stretched(problem, frame), { tilt, closeWeight }, seed);
  // Residuals are measured in typical moves over the option's life, so the loss has no units.
  const unit = (Math.sqrt(loss.pdeWeight) * maturity) / typicalMove(problem);
  const typicalVol = typicalMove(problem) / Math.sqrt(maturity);

  return {
    termNames: ['Black-Scholes'],
    channels,
    pathLength: 1,
    fill({ points, inputs, rows }, epoch, first) {
      source.seek(epoch * loss.batch + first);
      for (let point = 0; point < points; point++) {
        source.next();
        jets.visit(source.time, source.x, inputs, point * form.inputCount * channels);
        // Residuals grow with the normal volatility, and without bound where kinks cross at maturity.
        let share = Math.min(1, typicalVol / jets.normalVol);
        if (isRainbow) share *= 1.01 - source.time / maturity;
        putResidual(jets, rate, unit * source.weight * Math.sqrt(share), rows, point);
      }
    },
  };
}
