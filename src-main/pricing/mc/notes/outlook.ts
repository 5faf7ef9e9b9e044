import type { Note, FlatProblem } from '../../../../src-shared/finance/problem.ts';
import type { NoteOutlook } from '../../../../src-shared/finance/results.ts';
import { sum } from '../../../math/vectors.ts';
import { greeksLength, PRICE } from '../../greeks-vector.ts';
import { powerOfTwoBelow } from '../../paths/chunks.ts';
import { ANNUITY, CALLS, LOSS } from '../../paths/outcomes.ts';
import { notePathSeconds, planNote } from './plan.ts';
import { NoteSampler } from './sampler.ts';

/** A coupon of 1 that is worth less than this is as good as never paid. */
const LEAST_ANNUITY = 1e-9;
const QUICK_SECONDS = 0.1;

/** From a unit note's price, and the means that follow the Greeks in its samples. */
export function outlookFrom(note: Note, price: number, means: number[]): NoteOutlook {
  const { times } = note.observations;
  const chance = (value: number): number => Math.min(Math.max(value, 0), 1);
  const callProbability = times.map((_, k) => chance(means[CALLS + k]));
  const saved = sum(callProbability.map((it, k) => it * (note.maturity - times[k])));
  const annuity = means[ANNUITY];
  return {
    callProbability,
    lossProbability: chance(means[LOSS]),
    expectedLife: note.maturity - saved,
    // The price is linear in the coupon, unless the issuer's call depends on it.
    parCoupon:
      annuity > LEAST_ANNUITY && !note.issuerCall ? note.coupon + (1 - price) / annuity : null,
  };
}

/** The outlook of a unit problem alone, from as many paths as take about a tenth of a second. */
export function noteOutlook(problem: FlatProblem<Note>, seed = 1): NoteOutlook {
  const paths = powerOfTwoBelow(QUICK_SECONDS / notePathSeconds(problem), 2 ** 11, 2 ** 16);
  // With no standard error to give, one long scrambling is closer than many short ones.
  const single = { groups: 1, groupSamples: paths, chunkSamples: paths, groupChunks: 1 };
  const plan = { ...planNote(problem, { method: 'mc' }), ...single };
  const { means } = new NoteSampler({ kind: 'note', problem, measures: [], plan, seed }).sample(0);
  const rest = means.slice(greeksLength(problem.market.spots.length));
  return outlookFrom(problem.option, means[PRICE], rest);
}
