// The paper's loss is a sum over a path's steps, so its mean is their number times the mean over one
// step taken at random. Such steps can be Sobol points, which whole paths hardly can. That is the
// same loss with far less noise, and the terminal term gets Sobol points of its own.
import { payoff } from '../../../../src-shared/finance/payoff.ts';
import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { fastExp } from '../../../math/fast-exp.ts';
import { normalQuantile } from '../../../math/normal.ts';
import { deriveSeed } from '../../../math/random.ts';
import { Sobol } from '../../../math/sobol.ts';
import type { Batch } from '../../../network/engines/engine.ts';
import type { Loss } from '../../../network/training/loss.ts';
import type { Form } from '../forms/form.ts';
import { alignedFrame, diffuse } from '../sampling.ts';
import { inputWriter, PAPER_TERMS, type PaperLoss } from './paper.ts';

/** Steps are drawn back from maturity as a uniform number to this power. */
const LATE = 1.5;

interface StepsLoss extends PaperLoss {
  batch: number;
  terminalPoints: number;
}

export function terminalPointsAStep({
  batch,
  terminalPoints,
}: Pick<StepsLoss, 'batch' | 'terminalPoints'>): number {
  return Math.ceil(terminalPoints / batch);
}

/** A sample is the two ends of one step, then its share of the terminal points. */
export function paperStepsLoss(
  problem: FlatProblem<Option>,
  form: Form,
  loss: StepsLoss,
  seed: number,
): Loss {
  const { market, option } = problem;
  const { timeSteps } = loss;
  const frame = alignedFrame(problem);
  const jets = form.inFrame(frame);
  const n = frame.directions;
  const channels = n + 2;
  const rowLength = channels + 2;
  const ends = terminalPointsAStep(loss);
  const dt = option.maturity / timeSteps;
  const rootDt = Math.sqrt(dt);
  const scale = jets.envelope[0];
  const terminal = Math.sqrt(loss.terminalWeight / ends);
  // A step is its time, then by turns a normal that leads to it and one that crosses it.
  const steps = new Sobol(1 + 2 * n, deriveSeed(seed, 0));
  const maturities = new Sobol(Math.max(n, 1), deriveSeed(seed, 1));
  const [cube, endCube] = [new Float64Array(1 + 2 * n), new Float64Array(Math.max(n, 1))];
  const [today, x, spots] = [0, 1, 2].map(() => new Float64Array(market.spots.length));
  const z = new Float64Array(n);
  // With many factors each is widened less, or the weights would leave few points that count.
  const width = Math.sqrt(1 + Math.min(1.25, 4 / n));
  const widthWeight = width ** (n / 2);
  const visit = inputWriter(form, jets);

  /**
   * Sets z from every `stride`th coordinate, and returns the residual's weight. The draws are wider
   * than the market's, so that rare far points come often and weigh little.
   */
  function drawWide(point: Float64Array, first: number, stride: number): number {
    let exponent = 0;
    for (let j = 0; j < n; j++) {
      const normal = normalQuantile(point[first + stride * j]);
      z[j] = width * normal;
      exponent += normal * normal - z[j] * z[j];
    }
    return widthWeight * fastExp(0.25 * exponent);
  }

  function fillStep(batch: Batch, point: number): void {
    const { rows } = batch;
    steps.next(cube);
    // Late steps, near the payoff's kink, hold most of the loss. They are drawn more often and weigh less.
    const fromEnd = Math.floor(timeSteps * cube[0] ** LATE);
    const chance = ((fromEnd + 1) / timeSteps) ** (1 / LATE) - (fromEnd / timeSteps) ** (1 / LATE);
    const time = (timeSteps - 1 - fromEnd) * dt;
    const sde = (drawWide(cube, 1, 2) * scale) / Math.sqrt(chance);
    const pde = sde * Math.sqrt(loss.pdeWeight);
    diffuse(x, today, frame, time, Math.sqrt(time), z);
    visit(time, x, batch, point);
    for (let j = 0; j < n; j++) z[j] = normalQuantile(cube[2 + 2 * j]);
    const sdeRow = point * 3 * rowLength;
    rows[sdeRow] = sde;
    for (let j = 0; j < n; j++) rows[sdeRow + 1 + j] = sde * rootDt * z[j];
    rows[sdeRow + n + 1] = sde * dt;
    rows[sdeRow + channels + 1] = -sde;
    diffuse(x, x, frame, dt, rootDt, z);
    visit(time + dt, x, batch, point + 1);
    const pdeRow = sdeRow + 4 * rowLength;
    rows[pdeRow] = -market.rate * pde;
    rows[pdeRow + n + 1] = pde;
  }

  function fillEnd(batch: Batch, point: number): void {
    const { rows } = batch;
    maturities.next(endCube);
    const weight = terminal * drawWide(endCube, 0, 1);
    diffuse(x, today, frame, option.maturity, Math.sqrt(option.maturity), z);
    visit(option.maturity, x, batch, point);
    for (let i = 0; i < x.length; i++) spots[i] = market.spots[i] * Math.exp(x[i]);
    const row = (point * 3 + 2) * rowLength;
    rows[row] = scale * weight;
    rows[row + channels] = -weight * payoff(option, spots);
  }

  return {
    termNames: PAPER_TERMS,
    channels,
    pathLength: 2 + ends,
    loadings: jets.factored?.loadings,
    fill(batch, epoch, first) {
      const sample = epoch * loss.batch + first;
      batch.rows.fill(0, 0, batch.points * 3 * rowLength);
      steps.seek(sample % 2 ** 32);
      maturities.seek((sample * ends) % 2 ** 32);
      for (let point = 0; point < batch.points; point += batch.pathLength) {
        fillStep(batch, point);
        for (let end = 0; end < ends; end++) fillEnd(batch, point + 2 + end);
      }
    },
  };
}
