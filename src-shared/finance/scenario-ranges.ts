import type { FlatProblem } from './problem.ts';
import type { FullScenario } from './scenario.ts';

/** How far the markets of a family lie from the problem's own. */
export interface Ranges {
  /** Each spot lies within this share of itself. */
  spot: number;
  /** Each vol lies within this share of itself. */
  vol: number;
  /** Each correlation lies within this distance. */
  correlation: number;
}

/** A range that is left out is 0. */
export function fullRanges({ spot = 0, vol = 0, correlation = 0 }: Partial<Ranges>): Ranges {
  return { spot, vol, correlation };
}

/** A family's price error over a sample of its ranges, as a share of the underlying's value. */
export interface MeasuredError {
  scenarios: number;
  rms: number;
  worst: number;
  /** Set when they are shares of a note's notional instead. */
  of?: 'notional';
}

export function describeMeasuredError({ scenarios, rms, worst, of }: MeasuredError): string {
  const [typical, most] = [rms, worst].map((share) => share.toExponential(1));
  return `Over ${scenarios} scenarios in its ranges, the price's error is ${typical} (RMS) and ${most} (worst) of the ${of ?? "underlying's value"}.`;
}

/** A scenario that was rounded on its way through a file still counts as on the edge. */
const EDGE = 1e-6;

/** Whether a scenario's spots, vols and correlations all lie within the ranges around a problem. */
export function isInRanges(
  { market }: FlatProblem,
  ranges: Ranges,
  scenario: FullScenario,
): boolean {
  const { spots, vols, correlation } = scenario;
  for (let i = 0; i < spots.length; i++) {
    if (Math.abs(spots[i] - market.spots[i]) > (ranges.spot + EDGE) * market.spots[i]) return false;
    if (Math.abs(vols[i] - market.vols[i]) > (ranges.vol + EDGE) * market.vols[i]) return false;
    for (let k = 0; k < i; k++) {
      const move = Math.abs(correlation[i][k] - market.correlation[i][k]);
      if (move > ranges.correlation + EDGE) return false;
    }
  }
  return true;
}
