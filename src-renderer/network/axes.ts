// How the axes of curves are named, and how far they reach.
import { assetName } from '../../src-shared/finance/words.ts';
import type { FlatProblem } from '../../src-shared/finance/problem.ts';
import type { AxisParameter, MoveAxis } from '../../src-shared/finance/scenario-moves.ts';
import type { FullScenario } from '../../src-shared/finance/scenario.ts';
import { roundStep } from '../../src-shared/finance/value-at-risk.ts';
import { lastTime, type Network } from './network.ts';

/** `scale` turns a move into the number that is shown and typed, in `unit`. */
export const AXES: Record<
  AxisParameter,
  { name: string; unit: string; scale: number; byAsset: boolean }
> = {
  spot: { name: 'Spot', unit: '%', scale: 100, byAsset: true },
  vol: { name: 'Vol', unit: 'points', scale: 100, byAsset: true },
  correlation: { name: 'Correlation', unit: 'points', scale: 100, byAsset: true },
  rate: { name: 'Rate', unit: 'points', scale: 100, byAsset: false },
  time: { name: 'Time', unit: 'days', scale: 365, byAsset: false },
};

export function axisName({ market }: FlatProblem, { parameter, asset }: MoveAxis): string {
  const { name, byAsset } = AXES[parameter];
  if (!byAsset || market.spots.length === 1) return name;
  return asset === undefined ? `All ${name.toLowerCase()}s` : `${name} ${assetName(market, asset)}`;
}

export const moveName = (problem: FlatProblem, axis: MoveAxis): string =>
  `${axisName(problem, axis)}, move in ${AXES[axis.parameter].unit}`;

/** A family's own range, and otherwise a usual shock. */
export function usualReach(
  { problem, ranges }: Network,
  parameter: AxisParameter,
  from: FullScenario,
): number {
  const { vols } = problem.market;
  switch (parameter) {
    case 'spot': {
      const deviation = Math.max(...vols) * Math.sqrt(problem.option.maturity);
      return ranges?.spot || Math.min(5 * roundStep(Math.max(deviation, 0.01) / 8), 0.5);
    }
    case 'vol':
      return Math.floor(200 * (ranges?.vol ?? 0) * Math.min(...vols) + 1e-9) / 200 || 0.05;
    case 'correlation':
      return ranges?.correlation || 0.1;
    case 'rate':
      return 0.02;
    case 'time': {
      const left = Math.max(
        lastTime(problem) - from.time,
        (problem.option.maturity - from.time) / 2,
      );
      return (10 * Math.floor((left * 365) / 10)) / 365 || left;
    }
  }
}
