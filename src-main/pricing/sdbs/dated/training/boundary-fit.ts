import { Matrix, solve } from 'ml-matrix';
import { fastExp } from '../../../../math/fast-exp.ts';
import { multiplyMatrices, TRANSPOSE_A } from '../../../../network/matrices.ts';
import type { Evaluator } from '../../evaluation/evaluator.ts';
import type { PeriodJets } from '../forms/dated-form.ts';
import { FIRST_LOCATING_INPUT } from '../../forms/released/dated/exercise-form.ts';
import type { PeriodNetworks } from '../period-networks.ts';
import type { Period } from '../periods.ts';
import { PeriodPoints } from './period-points.ts';
import { POINTS_A_MARKET, trainingMarkets } from './training-markets.ts';

const POINTS = 4096;
const NEWTON_STEPS = 12;
const RIDGE = 1e-2;
/** With fewer points on either side there is no boundary to speak of. */
const FEWEST = 8;
/** A distance that the form takes for "nowhere near". */
const FAR = 100;

/** Logistic regression by Newton's method. `rows` is [point][width], each ending in 1. */
function separatingPlane(
  rows: Float64Array,
  labels: number[],
  weights: number[],
  width: number,
): { plane: Float64Array; nearness: Float64Array } {
  const plane = new Float64Array(width);
  const nearness = new Float64Array(labels.length);
  const [scaled, hessian] = [new Float64Array(rows.length), new Float64Array(width * width)];
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const gradient = Array.from(plane, (entry) => RIDGE * entry);
    labels.forEach((label, p) => {
      let score = 0;
      for (let f = 0; f < width; f++) score += plane[f] * rows[p * width + f];
      const chance = 1 / (1 + fastExp(-score));
      nearness[p] = weights[p] * chance * (1 - chance);
      for (let f = 0, at = p * width; f < width; f++, at++) {
        gradient[f] += weights[p] * (chance - label) * rows[at];
        scaled[at] = nearness[p] * rows[at];
      }
    });
    multiplyMatrices(scaled, rows, hessian, width, labels.length, width, TRANSPOSE_A);
    const curvature = Matrix.from1DArray(width, width, hessian).add(Matrix.eye(width).mul(RIDGE));
    const move = solve(curvature, Matrix.columnVector(gradient));
    for (let f = 0; f < width; f++) plane[f] -= move.get(f, 0);
  }
  return { plane, nearness };
}

/** A point on the period's date, in the money, and what the next network says to do there. */
interface Choice {
  networks: PeriodNetworks;
  x: Float64Array;
  weight: number;
  isExercised: boolean;
}

function choicesOn(
  centre: PeriodNetworks,
  evaluator: Evaluator,
  period: Period,
  seed: number,
): Choice[] {
  const source = new PeriodPoints(centre, period, seed);
  const markets = trainingMarkets(centre, POINTS / POINTS_A_MARKET, seed);
  source.seek(0);
  return markets.flatMap((networks) => {
    source.follow(networks);
    const points = Array.from(
      { length: POINTS / markets.length },
      () => new Float64Array(networks.coordinates),
    );
    const weights = points.map((x) => (source.atEnd(x), source.weight ** 2));
    const { before, going, stopping } = networks.settle(evaluator, period.index, points);
    return points.flatMap((x, p) =>
      Number.isNaN(stopping[p])
        ? []
        : { networks, x, weight: weights[p], isExercised: before[p] !== going[p] },
    );
  });
}

/**
 * Fills in a period's boundary: the plane, in the form's inputs, that best parts the points where
 * the next network says to exercise from the others. It only shapes inputs, and decides nothing.
 */
export function fitBoundary(
  networks: PeriodNetworks,
  evaluator: Evaluator,
  period: Period,
  seed: number,
): void {
  const boundary = networks.boundary(period.index);
  const width = boundary.length;
  if (period.event.kind !== 'exercise' || period.isLast) return;
  const choices = choicesOn(networks, evaluator, period, seed);
  const labels = choices.map(({ isExercised }) => +isExercised);
  const exercised = labels.filter(Boolean).length;
  boundary.fill(0)[width - 1] = -FAR;
  if (Math.min(exercised, labels.length - exercised) < FEWEST) return;

  const inputs = new Float64Array(networks.forms.inputCount * (networks.coordinates + 2));
  const rows = new Float64Array(choices.length * width).fill(1);
  const known = new Map<PeriodNetworks, PeriodJets>();
  choices.forEach(({ networks: one, x }, row) => {
    const values = known.get(one) ?? one.form(period.index).inFrame(one.valueFrame);
    known.set(one, values);
    values.visit(period.end, x, inputs, 0);
    for (let f = 0; f < width - 1; f++)
      rows[row * width + f] = inputs[2 * (FIRST_LOCATING_INPUT + f)];
  });
  const weights = choices.map(({ weight }) => weight);
  const { plane, nearness } = separatingPlane(rows, labels, weights, width);

  // Scale it so that, near the boundary, the distance moves by one deviation in the period.
  const nearest = [...nearness.keys()].sort((a, b) => nearness[b] - nearness[a]).slice(0, 33);
  const rates = nearest.map((row) => {
    const { networks: one, x } = choices[row];
    const channels = one.residualFrame.directions + 2;
    one.form(period.index).inFrame(one.residualFrame).visit(period.end, x, inputs, 0);
    let squares = 0;
    for (let j = 1; j < channels - 1; j++) {
      let slope = 0;
      for (let f = 0; f < width - 1; f++)
        slope += plane[f] * inputs[(FIRST_LOCATING_INPUT + f) * channels + j];
      squares += slope * slope;
    }
    return squares;
  });
  const median = rates.sort((a, b) => a - b)[rates.length >> 1];
  const scaled = plane.map((entry) => entry / Math.sqrt(median * (period.end - period.start)));
  if (scaled.every((entry) => Math.abs(entry) < 1e6)) boundary.set(scaled);
}
