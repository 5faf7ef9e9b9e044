// Whoever may end a contract on a date takes the better of two values, which leaves a kink between nodes.
import type { TensorGrid } from '../tensor-grid.ts';

/**
 * Visits each place where the exercise boundary passes between two neighbours, a share `part` of the
 * way from the exercised one. `weight` is that axis's share of the boundary's squared normal.
 */
function eachCrossing(
  { axes, strides, size }: TensorGrid,
  gains: Float64Array,
  visit: (exercised: number, waiting: number, part: number, weight: number) => void,
): void {
  const { length } = axes[0].nodes;
  const isInner = (at: number, stride: number): boolean => {
    const j = Math.floor(at / stride) % length;
    return j > 0 && j < length - 1;
  };
  for (const stride of strides) {
    for (let low = 0, high = stride; high < size; low++, high++) {
      if (gains[low] > 0 === gains[high] > 0) continue;
      if (!strides.every((along) => isInner(low, along)) || !isInner(high, stride)) continue;
      const [from, to] = gains[low] > 0 ? [low, high] : [high, low];
      const fall = gains[from] - gains[to];
      let squares = fall * fall;
      for (const other of strides) {
        if (other === stride) continue;
        const rise =
          gains[low + other] - gains[low - other] + gains[high + other] - gains[high - other];
        squares += (rise / 4) ** 2;
      }
      if (squares > 0) visit(from, to, gains[from] / fall, (fall * fall) / squares);
    }
  }
}

/**
 * Nodes miss part of the area under a kink that lies between them. Adding it back (the
 * Euler-Maclaurin term) makes the error fall evenly with the step, as extrapolation needs. `side` is
 * −1 when the gains are the issuer's.
 */
export function correctKink(
  nodes: TensorGrid,
  gains: Float64Array,
  values: Float64Array,
  side = 1,
): void {
  eachCrossing(nodes, gains, (exercised, waiting, part, weight) => {
    const area =
      (side * weight * (gains[exercised] - gains[waiting]) * (part * part - part + 1 / 6)) / 2;
    values[exercised] += (1 - part) * area;
    values[waiting] += part * area;
  });
}

/** The share of each node's cell in which the contract goes on. */
export function waitingShares(nodes: TensorGrid, gains: Float64Array, shares: Float64Array): void {
  for (let at = 0; at < shares.length; at++) shares[at] = gains[at] > 0 ? 0 : 1;
  eachCrossing(nodes, gains, (exercised, waiting, part, weight) => {
    shares[exercised] += weight * (1 - part) * (0.5 - part);
    shares[waiting] += weight * part * (0.5 - part);
  });
}
