import type { FlatProblem } from '../../../../../src-shared/finance/problem.ts';
import { blend, chain, multiply, newJet, setTimeJet } from '../../../../network/jets.ts';
import type { DatedForms, PeriodJets } from '../forms/dated-form.ts';
import type { Period } from '../periods.ts';
import type { MovingFrame } from './moving-frame.ts';

/**
 * A local vol turns sharply at today's spots in its first weeks, more than a note's small network
 * follows. So the first period's base gains a slope in each asset there, which fades with distance
 * and is gone by its date. The slopes are that period's boundary, and centring sets them.
 */
export function tiltedForms(inner: DatedForms, { market }: FlatProblem): DatedForms {
  function tilted(
    jets: PeriodJets,
    { end }: Period,
    slopes: Float64Array,
    frame: MovingFrame,
  ): PeriodJets {
    const [base, work, fading] = [0, 1, 2].map(() => newJet(frame));
    const narrowness = market.vols.map((vol) => 1 / (Math.max(vol, 0.02) ** 2 * end));
    return {
      base,
      envelope: jets.envelope,
      importance: 1,
      visit(time, y, inputs, at) {
        jets.visit(time, y, inputs, at);
        setTimeJet(base, 0, 0);
        for (let i = 0; i < slopes.length; i++) {
          const far = narrowness[i] * y[i] * y[i];
          const near = 1 / (1 + far);
          const bend = 2 * narrowness[i] * y[i] * (far - 3) * near * near * near;
          frame.writeLogSpot(work, i);
          chain(work, work, y[i] * near, (1 - far) * near * near, bend);
          blend(base, 1, base, slopes[i], work);
        }
        setTimeJet(fading, 1 - time / end, -frame.clock / end);
        multiply(base, base, fading);
        blend(base, 1, base, 1, jets.base);
      },
    };
  }

  return {
    ...inner,
    boundaryCount: market.spots.length,
    formOf(period, slopes) {
      const form = inner.formOf(period, slopes);
      if (period.index > 0) return form;
      return {
        ...form,
        inFrame: (frame) => tilted(form.inFrame(frame), period, slopes, frame as MovingFrame),
      };
    },
  };
}
