import type { LadderAxis } from '../../src-shared/api/risk.ts';
import { DAYS_A_YEAR } from '../../src-shared/experiment/calendar.ts';
import type { Market } from '../../src-shared/finance/market.ts';
import { evenSteps } from '../charts/chart-option.ts';
import type { BoxKind } from '../controls/box-reading.ts';

/** `heading` is a scenario file's, and `reach` the usual largest move. */
export const LADDER_MOVES = {
  spot: { name: 'Spot', heading: 'return', byAsset: true, kind: 'rate', reach: 0.2 },
  vol: { name: 'Vol', heading: 'vol shift', byAsset: true, kind: 'rate', reach: 0.04 },
  correlation: {
    name: 'Correlation',
    heading: 'correlation shift',
    byAsset: false,
    kind: 'fraction',
    reach: 0.2,
  },
  rate: { name: 'Rate', heading: 'rate shift', byAsset: false, kind: 'rate', reach: 0.01 },
  dividend: { name: 'Yield', heading: 'dividend shift', byAsset: true, kind: 'rate', reach: 0.01 },
  time: { name: 'Time', heading: 'time', byAsset: false, kind: 'number', reach: 28 },
} satisfies Record<
  string,
  { name: string; heading: string; byAsset: boolean; kind: BoxKind; reach: number }
>;

export type LadderMove = keyof typeof LADDER_MOVES;

export interface AxisChoice {
  move?: LadderMove;
  asset?: number;
  reach?: number;
}

/** `steps` is odd, so that no move at all is among them. Time only goes forward. */
export function axisOf(
  { names }: Market,
  move: LadderMove,
  { asset, reach = NaN }: AxisChoice,
  steps: number,
): LadderAxis {
  const [from, to] = move === 'time' ? [0, reach / DAYS_A_YEAR] : [-reach, reach];
  const whose = asset === undefined ? '' : ` ${names?.[asset] ?? asset + 1}`;
  const moves = evenSteps(from, to, steps).map((own) => Number(own.toFixed(14)) + 0);
  return { heading: LADDER_MOVES[move].heading + whose, moves };
}
