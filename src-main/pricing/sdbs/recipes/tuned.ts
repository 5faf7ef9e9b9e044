import type { Problem } from '../../../../src-shared/problem.ts';
import { normalQuantile } from '../../math/normal.ts';
import { Sobol } from '../../math/sobol.ts';
import type { Form } from '../forms/form.ts';
import { typicalMove } from '../forms/scales.ts';
import { alignedFrame, diffuse } from '../sampling.ts';
import type { Recipe } from './recipe.ts';
import { X } from '../x.ts';

/** Times start this share of the maturity before today, so that today is an interior point. */
const LEAD = X.lead ?? 0.02;

/** The variance of the training points at a time, for each unit of the market's covariance. */
export function trainingVariance(time: number, maturity: number): number {
  return (X.wide ?? 1.2) * (time + (X.start ?? 0.1) * maturity);
}

/** The Black-Scholes residual alone, at Sobol points. `form` must meet the payoff. */
export function tunedRecipe(
  problem: Problem,
  form: Form,
  loss: { batch: number; pdeWeight: number },
  seed: number,
): Recipe {
  const { rate, spots } = problem.market;
  const { maturity } = problem.option;
  const frame = alignedFrame(problem);
  const jets = form.inFrame(frame);
  const { directions } = frame;
  const channels = directions + 2;
  const last = channels - 1;
  const sobol = new Sobol(directions + 1, seed);
  const cube = new Float64Array(directions + 1);
  const z = new Float64Array(directions);
  const today = new Float64Array(spots.length);
  const x = new Float64Array(spots.length);
  // Residuals are measured in typical moves over the option's life, so the loss has no units.
  const unit = (Math.sqrt(loss.pdeWeight) * maturity) / typicalMove(problem);
  const typicalVol = typicalMove(problem) / Math.sqrt(maturity);
  const early = X.early ?? 0,
    wp = X.wp ?? 1,
    tail = X.tail ?? 0,
    late = X.late ?? 0;

  return {
    termNames: ['Black-Scholes'],
    channels,
    pathLength: 1,
    fill({ points, inputs, rows }, epoch, first) {
      sobol.seek((epoch * loss.batch + first) % 2 ** 32);
      for (let point = 0; point < points; point++) {
        sobol.next(cube);
        let u = cube[0];
        u = u - early * u * (1 - u) * (1 - u) + late * u * u * (1 - u);
        const time = maturity * ((1 + LEAD) * Math.min(u, 1 - 1e-7) - LEAD);
        for (let j = 0; j < directions; j++) z[j] = normalQuantile(cube[j + 1]);
        if (tail) z[0] *= 1 + tail;
        diffuse(x, today, frame, time, Math.sqrt(trainingVariance(time, maturity)), z);
        jets.visit(time, x, inputs, point * form.inputCount * channels);

        // (G − r)(base + envelope·net), by the product rule. Far-flung points must not drown the rest.
        const { base, envelope } = jets;
        const ratio = Math.min(1, typicalVol / jets.localVol);
        const weight = unit * (wp === 1 ? ratio : Math.sqrt(ratio));
        const row = point * (channels + 2);
        rows[row] = weight * (envelope[last] - rate * envelope[0]);
        for (let j = 1; j < last; j++) rows[row + j] = weight * envelope[j];
        rows[row + last] = weight * envelope[0];
        rows[row + channels] = weight * (base[last] - rate * base[0]);
      }
    },
  };
}
