import type { Contract } from '../contract.ts';
import type { GridCoordinates } from './coordinates.ts';
import { SmoothedPayoff } from './smoothed-payoff.ts';
import type { StretchedAxis } from './stretched-axis.ts';
import type { TensorGrid } from './tensor-grid.ts';

/** What setting a node's payoff costs, in visits. */
export const PAYOFF_VISITS = 16;

/** The smoothed payoff at every node. An escrow adds to an asset's level, and does not move. */
export function* payoffOn(
  grid: TensorGrid<StretchedAxis>,
  {
    origins,
    loadings,
    escrows,
  }: Pick<GridCoordinates, 'origins' | 'loadings'> & { escrows?: number[] },
  contract: Contract,
): Generator<number, Float64Array> {
  const { axes } = grid;
  const n = axes.length;
  const values = new Float64Array(grid.size);
  const payoff = new SmoothedPayoff(contract);
  // [asset][axis][node]: a price is the product of one factor from each axis.
  const factors = loadings.map((row, i) =>
    axes.map(({ places }, k) => places.map((x) => Math.exp(origins[i] / n + row[k] * x))),
  );
  const length = axes[0].nodes.length;
  const fillLine = (start: number): void => {
    const position = grid.position(start);
    for (let j = 0; j < length; j++) {
      position[0] = j;
      for (let i = 0; i < n; i++) {
        let spot = 1;
        for (let k = 0; k < n; k++) spot *= factors[i][k][position[k]];
        const level = (payoff.spots[i] = escrows ? spot + escrows[i] : spot);
        const moving = level === spot ? 1 : spot / level;
        for (let k = 0; k < n; k++) {
          payoff.moves[i][k] = moving * loadings[i][k] * axes[k].cells[position[k]];
        }
      }
      values[start + j] = payoff.value();
    }
  };
  for (let start = 0; start < grid.size; start += length) {
    fillLine(start);
    yield length * PAYOFF_VISITS;
  }
  return values;
}
