// Scenarios that lie along an axis from a given one, as in a risk ladder.
import { LIMITS } from '../input/limits.ts';
import { checkCorrelation } from './correlation.ts';
import type { FlatProblem } from './problem.ts';
import type { FullScenario, NetworkScope, Scenario } from './scenario.ts';

export const AXIS_PARAMETERS = ['spot', 'vol', 'correlation', 'rate', 'time'] as const;
export type AxisParameter = (typeof AXIS_PARAMETERS)[number];

/** With `asset`, only its spot, its vol or its correlations with the others move. */
export interface MoveAxis {
  parameter: AxisParameter;
  asset?: number;
}

/** A spot moves by a share of itself. To anything else the move is added. */
export function moved(from: FullScenario, axis: MoveAxis, move: number): FullScenario {
  const moves = (i: number): boolean => axis.asset === undefined || axis.asset === i;
  switch (axis.parameter) {
    case 'spot':
      return { ...from, spots: from.spots.map((spot, i) => spot * (moves(i) ? 1 + move : 1)) };
    case 'vol':
      return { ...from, vols: from.vols.map((vol, i) => vol + (moves(i) ? move : 0)) };
    case 'correlation':
      return {
        ...from,
        correlation: from.correlation.map((row, i) =>
          row.map((rho, k) => rho + (i !== k && (moves(i) || moves(k)) ? move : 0)),
        ),
      };
    case 'rate':
      return { ...from, rate: from.rate + move };
    case 'time':
      return { ...from, time: from.time + move };
  }
}

/** Why a network cannot move along an axis, if it cannot. */
export function whyFixed(
  { problem, fixed }: NetworkScope,
  parameter: AxisParameter,
): string | undefined {
  const isAlone = parameter === 'correlation' && problem.market.spots.length === 1;
  return isAlone ? 'one asset has no correlation' : fixed[parameter];
}

/** Returns a test of whether a market can exist. Each matrix is examined once. */
export function possibilityTest({
  market,
  option,
}: FlatProblem): (scenario: FullScenario) => boolean {
  const known = new Map([[market.correlation, true]]);
  return ({ spots, vols, correlation, rate, time }) => {
    const isValid = known.get(correlation) ?? !checkCorrelation(correlation, spots.length);
    known.set(correlation, isValid);
    return (
      isValid &&
      spots.every((spot) => spot > 0) &&
      vols.every((vol, i) => vol === market.vols[i] || (vol > 1e-9 && vol < LIMITS.vol)) &&
      Math.abs(rate) < LIMITS.rate &&
      time >= 0 &&
      time < option.maturity
    );
  };
}

/** Leaves out the fields that still are those of `base`, which keeps a long request small. */
export function changesFrom(base: FullScenario, scenario: FullScenario): Scenario {
  const fields = Object.keys(scenario) as (keyof FullScenario)[];
  const changed = fields.filter((field) => scenario[field] !== base[field]);
  return Object.fromEntries(changed.map((field) => [field, scenario[field]]));
}
