// How the axes of curves and ladders are named, stepped and labelled.
import { assetName } from '../../src-shared/finance/describe.ts';
import { formatAmount } from '../../src-shared/finance/digits.ts';
import type { FlatProblem } from '../../src-shared/finance/problem.ts';
import type { AxisParameter, MoveAxis } from '../../src-shared/finance/scenario-moves.ts';
import type { FullScenario } from '../../src-shared/finance/scenario.ts';
import { roundStep } from '../../src-shared/finance/value-at-risk.ts';
import { evenSteps } from '../charts/chart-option.ts';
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

/** `reach` is the largest move: either way, but for time, which only goes forward. */
export interface LadderAxis extends MoveAxis {
  reach?: number;
}

export function axisName({ market }: FlatProblem, { parameter, asset }: MoveAxis): string {
  const { name, byAsset } = AXES[parameter];
  if (!byAsset || market.spots.length === 1) return name;
  return asset === undefined ? `All ${name.toLowerCase()}s` : `${name} ${assetName(market, asset)}`;
}

export const moveName = (problem: FlatProblem, axis: MoveAxis): string =>
  `${axisName(problem, axis)}, move in ${AXES[axis.parameter].unit}`;

export function moveLabel({ parameter }: MoveAxis, move: number): string {
  const { scale, unit } = AXES[parameter];
  return `${move > 0 ? '+' : ''}${formatAmount(move * scale, 4)}${unit === '%' ? unit : ''}`;
}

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

/** `count` is odd, so that no move at all is among them. */
export function movesAlong(
  network: Network,
  axis: LadderAxis,
  from: FullScenario,
  count: number,
): number[] {
  const reach = axis.reach ?? usualReach(network, axis.parameter, from);
  return evenSteps(axis.parameter === 'time' ? 0 : -1, 1, count).map((share) => share * reach);
}
