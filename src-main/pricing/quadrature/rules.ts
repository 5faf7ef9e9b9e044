import { gaussHermite, type Rule } from '../math/gauss.ts';
import { normalPdf } from '../math/normal.ts';
import { range, sum } from '../math/vectors.ts';

/** A rule with its node at zero held apart, as all the rules share that one. */
export interface CentredRule extends Rule {
  centreWeight: number;
}

const HERMITE_SIZES = [1, 3, 5, 7, 9, 13, 17, 23, 31];
const hermiteRules: Rule[] = [];
export const TOP_LEVEL = 26;

/** Evenly spaced nodes converge as fast as Gauss's at this size, and resolve a sharp turn better. */
function trapezoid(spacing: number, reach: number): Rule {
  const half = Math.ceil(reach / spacing);
  const nodes = range(2 * half + 1).map((i) => (i - half) * spacing);
  const heights = nodes.map(normalPdf);
  const area = sum(heights);
  return { nodes, weights: heights.map((height) => height / area) };
}

/** Ever finer rules for the standard normal law. Level 0 is the single node at zero. */
export function normalRule(level: number, reach: number): CentredRule {
  const { nodes, weights } =
    level < HERMITE_SIZES.length
      ? (hermiteRules[level] ??= gaussHermite(HERMITE_SIZES[level]))
      : trapezoid(0.4 / 1.5 ** (level - HERMITE_SIZES.length), reach);
  const centre = (nodes.length - 1) / 2;
  return {
    nodes: nodes.toSpliced(centre, 1),
    weights: weights.toSpliced(centre, 1),
    centreWeight: weights[centre],
  };
}
