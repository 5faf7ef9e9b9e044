import type { Greeks } from '../../../src-shared/finance/results.ts';
import { covariance } from '../../math/covariance.ts';
import { dot, sum } from '../../math/vectors.ts';
import { discountFactor, type Contract } from '../contract.ts';
import { coordinatesFor, inLogSpots, type GridCoordinates } from './coordinates.ts';
import { CraigSneyd, gradedStep, stepVisits } from './craig-sneyd.ts';
import { lagrange, sampleDerivative } from './interpolation.ts';
import { sinhSpacing, stretchedAxis, type StretchedAxis } from './stretched-axis.ts';
import { TensorGrid } from './tensor-grid.ts';
import { PAYOFF_VISITS, payoffOn } from './terminal-payoff.ts';

export interface Resolution {
  spaceSteps: number;
  timeSteps: number;
}

/** Deviations from today's market to each face of the grid. */
const REACH = 5.5;

function axisOf(coordinates: GridCoordinates, k: number, steps: number): StretchedAxis {
  const tilt = coordinates.tilts[k];
  // A high vol carries the mass of the forward outwards, so the grid is wider and more even.
  const spacing = sinhSpacing(1 + 2 * tilt, REACH + tilt, steps);
  return stretchedAxis(spacing, coordinates.growths[k], () => coordinates.noises[k]);
}

/** From a polynomial through the nodes around today's market. */
function readCashGreeks(
  grid: TensorGrid<StretchedAxis>,
  values: Float64Array,
  { inverse }: GridCoordinates,
  contract: Contract,
): Greeks {
  const { rate, dividends } = contract.market;
  const stencils = grid.axes.map(({ places }) => lagrange(places, 0, 6 + (places.length % 2)));
  const {
    value: price,
    first: delta,
    second,
  } = inLogSpots(
    inverse,
    (along) => discountFactor(contract) * sampleDerivative(grid, values, stencils, along),
  );
  const crossGamma = second.map((row, i) =>
    row.map((entry, j) => entry - (i === j ? delta[i] : 0)),
  );
  const diffusion = sum(covariance(contract.market).map((row, i) => dot(row, crossGamma[i]))) / 2;
  const carry = sum(delta.map((entry, i) => (rate - dividends[i]) * entry));
  const theta = rate * price - carry - diffusion;
  return { price, delta, gamma: crossGamma.map((row, i) => row[i]), theta, crossGamma };
}

/** The total of what `solveEuropean` yields. */
export function europeanVisits(assets: number, { spaceSteps, timeSteps }: Resolution): number {
  return (spaceSteps + 1) ** assets * (PAYOFF_VISITS + stepVisits(assets) * timeSteps);
}

/** The Greeks on one grid, as amounts of money: SᵢΔᵢ and SᵢSⱼΓᵢⱼ. */
export function* solveEuropean(
  contract: Contract,
  { spaceSteps, timeSteps }: Resolution,
): Generator<number, Greeks> {
  const coordinates = coordinatesFor(contract);
  const axes = coordinates.noises.map((_, k) => axisOf(coordinates, k, spaceSteps));
  const grid = new TensorGrid(axes, coordinates.correlation);
  const values = yield* payoffOn(grid, coordinates, contract);
  const scheme = new CraigSneyd(grid);
  for (let step = 0; step < timeSteps; step++) {
    yield* scheme.step(values, gradedStep(step, timeSteps));
  }
  return readCashGreeks(grid, values, coordinates, contract);
}
