import { differenceAxis, type GridAxis } from './tensor-grid.ts';

/** Each node's coordinate x, and the width of its cell in x. */
export interface Spacing {
  places: Float64Array;
  cells: Float64Array;
}

export type StretchedAxis = GridAxis & Spacing;

/**
 * Nodes up to `reach`, by a sinh map: nearly even within `focus` of zero, and further apart beyond.
 * The share `below` of the steps lies under zero, which may fall between two nodes.
 */
export function sinhSpacing(focus: number, reach: number, steps: number, below = 0.5): Spacing {
  const span = Math.asinh(reach / focus) / (1 - below);
  const angles = Float64Array.from({ length: steps + 1 }, (_, j) => span * (j / steps - below));
  return {
    places: angles.map((angle) => focus * Math.sinh(angle)),
    cells: angles.map((angle) => (focus * Math.cosh(angle) * span) / steps),
  };
}

/**
 * Differences for a noise and a drift along an axis. With a `growth` they are taken in exp(growth·x),
 * which then has no other drift. Where that is an asset's level, forwards come out exactly.
 */
export function stretchedAxis(
  spacing: Spacing,
  growth: number,
  noise: (node: number) => number,
  drift: (node: number) => number = () => 0,
): StretchedAxis {
  const nodes = growth > 0 ? spacing.places.map((x) => Math.exp(growth * x)) : spacing.places;
  const pace = (y: number): number => (growth > 0 ? growth * y : 1);
  const differences = differenceAxis(
    nodes,
    (y, j) => noise(j) * pace(y),
    (y, j) => drift(j) * pace(y),
  );
  return { ...differences, places: spacing.places, cells: spacing.cells };
}
