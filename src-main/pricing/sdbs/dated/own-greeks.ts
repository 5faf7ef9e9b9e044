import type { NoteState } from '../../../../src-shared/finance/problem.ts';
import type { Greeks } from '../../../../src-shared/finance/results.ts';
import type { Evaluator } from '../evaluation/evaluator.ts';
import { greeksAt, locating, WITH_CROSS_GAMMAS } from '../evaluation/greeks.ts';
import type { JetsAlong, Point } from '../evaluation/greeks.ts';
import type { PeriodNetworks } from './period-networks.ts';
import type { Start } from './sampling/walk.ts';

/** One period's network at some points in one state. */
export function jetsIn(
  networks: PeriodNetworks,
  evaluator: Evaluator,
  { period, state }: { period: number; state: NoteState },
  points: Point[],
): JetsAlong {
  const form = networks.form(period);
  const locate = locating(points, networks.problem.market.spots);
  return (frame) =>
    evaluator.jets(form.quoted ?? form, networks.weights(period), frame, points.length, (p, x) => {
      networks.writeState(x, state);
      return locate(p, x);
    });
}

/** What the networks say at one point, with the cross gammas, if the contract goes on. */
export function ownGreeks(networks: PeriodNetworks, evaluator: Evaluator, start: Start): Greeks {
  return greeksAt(jetsIn(networks, evaluator, start, [start]), [start], WITH_CROSS_GAMMAS)[0];
}
