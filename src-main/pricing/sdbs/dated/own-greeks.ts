import type { NoteState } from '../../../../src-shared/finance/problem.ts';
import type { Greeks } from '../../../../src-shared/finance/results.ts';
import type { Evaluator } from '../evaluation/evaluator.ts';
import { asGreeks, Differentiator } from '../evaluation/greeks.ts';
import type { PeriodNetworks } from './period-networks.ts';
import type { Start } from './sampling/walk.ts';

/** The exact derivatives of one period's network, in one state. */
export function differentiatorOf(
  networks: PeriodNetworks,
  evaluator: Evaluator,
  period: number,
  state: NoteState,
): Differentiator {
  const form = networks.form(period);
  return new Differentiator({
    problem: networks.problem,
    jets: (_weights, frame, count, locate) =>
      evaluator.jets(form.quoted ?? form, networks.weights(period), frame, count, (point, x) => {
        networks.writeState(x, state);
        return locate(point, x);
      }),
  });
}

/** What the networks say at one point, with the cross gammas, if the contract goes on. */
export function ownGreeks(
  networks: PeriodNetworks,
  evaluator: Evaluator,
  { period, time, spots, state }: Start,
): Greeks {
  const differentiator = differentiatorOf(networks, evaluator, period, state);
  const weights = networks.weights(period);
  const greeks = asGreeks(differentiator.all(weights, { spots: [spots], times: [time] })[0]);
  const hessian = differentiator.crossGamma(weights, spots, time);
  const n = spots.length;
  return { ...greeks, crossGamma: spots.map((_, i) => hessian.slice(i * n, (i + 1) * n)) };
}
