import { payoff } from '../../../../src-shared/finance/payoff.ts';
import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { diffusionMatrix } from '../../../math/covariance.ts';
import { Random } from '../../../math/random.ts';
import { FACTORED_JET, type Batch } from '../../../network/engines/engine.ts';
import type { Frame } from '../../../network/jets.ts';
import type { Form, FormJets, PricingForm, PricingJets } from '../forms/form.ts';
import { diffuse, marketFrame } from '../sampling.ts';
import type { Loss } from '../../../network/training/loss.ts';

export const PAPER_TERMS = ['SDE', 'Black-Scholes', 'terminal'];

export interface PaperLoss {
  timeSteps: number;
  pdeWeight: number;
  terminalWeight: number;
}

type DirectJets = PricingJets & Pick<FormJets, 'factored'>;

/** How a path moves from x = 0, and what it pays at its end. */
export interface PaperPaths {
  /** Its G is the paths' generator. */
  frame: Frame;
  step(x: Float64Array, time: number, years: number, z: Float64Array): void;
  payoff(x: Float64Array): number;
}

/** Writes a point's inputs, as whole or factored jets, whichever the batch holds. */
export function inputWriter(
  { inputCount }: PricingForm,
  jets: DirectJets,
): (time: number, x: Float64Array, batch: Batch, point: number) => void {
  const { factored } = jets;
  return (time, x, { inputs, loadings, channels }, point) => {
    if (loadings && factored) factored.visit(time, x, inputs, point * inputCount * FACTORED_JET);
    else jets.visit(time, x, inputs, point * inputCount * channels);
  };
}

export function paperRecipe(
  problem: FlatProblem<Option>,
  form: Form,
  loss: PaperLoss,
  seed: number,
): Loss {
  const { market, option } = problem;
  const frame = { ...marketFrame(market, diffusionMatrix(market)), isTriangular: true };
  const paths: PaperPaths = {
    frame,
    step: (x, _, years, z) => diffuse(x, x, frame, years, Math.sqrt(years), z),
    payoff: (x) =>
      payoff(
        option,
        market.spots.map((spot, i) => spot * Math.exp(x[i])),
      ),
  };
  return paperLoss(problem, form, paths, loss, seed);
}

/**
 * L_SDE + w·L_BS + L_T of Chi's paper, summed along fresh paths from today's spots. `form` must be
 * a direct one. Path p of an epoch takes its normals, step by step, from Random(seed, epoch, p).
 */
export function paperLoss(
  problem: FlatProblem<Option>,
  form: PricingForm,
  paths: PaperPaths,
  loss: PaperLoss,
  seed: number,
): Loss {
  const { market, option } = problem;
  const { timeSteps } = loss;
  const jets: DirectJets = form.inFrame(paths.frame);
  const n = paths.frame.directions;
  const channels = n + 2;
  const rowLength = channels + 2;
  const dt = option.maturity / timeSteps;
  const rootDt = Math.sqrt(dt);
  const scale = jets.envelope[0];
  const pde = scale * Math.sqrt(loss.pdeWeight);
  const terminal = Math.sqrt(loss.terminalWeight);
  const x = new Float64Array(market.spots.length);
  const z = new Float64Array(n);
  const visit = inputWriter(form, jets);

  function fillPath(batch: Batch, start: number, random: Random): void {
    const { rows } = batch;
    x.fill(0);
    for (let k = 0; k <= timeSteps; k++) {
      visit(k * dt, x, batch, start + k);
      const sdeRow = (start + k) * 3 * rowLength;
      const pdeRow = sdeRow + rowLength;
      const terminalRow = pdeRow + rowLength;
      if (k > 0) {
        // Gu − r·u
        rows[pdeRow] = -market.rate * pde;
        rows[pdeRow + n + 1] = pde;
      }
      if (k < timeSteps) {
        // u + Σ Dⱼu·√dt·Zⱼ + Gu·dt − the next u, with the Z that moves the spots.
        random.fillNormals(z);
        rows[sdeRow] = scale;
        for (let j = 0; j < n; j++) rows[sdeRow + 1 + j] = scale * rootDt * z[j];
        rows[sdeRow + n + 1] = scale * dt;
        rows[sdeRow + channels + 1] = -scale;
        paths.step(x, k * dt, dt, z);
      } else {
        rows[terminalRow] = scale * terminal;
        rows[terminalRow + channels] = -terminal * paths.payoff(x);
      }
    }
  }

  return {
    termNames: PAPER_TERMS,
    channels,
    pathLength: timeSteps + 1,
    loadings: jets.factored?.loadings,
    fill(batch, epoch, first) {
      batch.rows.fill(0, 0, batch.points * 3 * rowLength);
      for (let path = 0; path * batch.pathLength < batch.points; path++) {
        fillPath(batch, path * batch.pathLength, new Random(seed, epoch, first + path));
      }
    },
  };
}
