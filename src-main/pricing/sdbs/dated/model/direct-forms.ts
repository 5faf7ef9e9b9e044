import type { FlatProblem, Option } from '../../../../../src-shared/finance/problem.ts';
import { fastExp } from '../../../../math/fast-exp.ts';
import { chain, newJet, setTimeJet } from '../../../../network/jets.ts';
import { putJet } from '../../forms/form.ts';
import { logSpotScales, typicalMove } from '../../forms/released/scales.ts';
import type { DatedForms, PeriodJets } from '../forms/dated-form.ts';
import type { MovingFrame } from './moving-frame.ts';

/** The paper's form under a model: the network takes (t, S) and gives the price, at most shifted and scaled. */
export function directForms(problem: FlatProblem<Option>, isRaw: boolean): DatedForms {
  const { spots } = problem.market;
  const inputCount = spots.length + 1;
  const timeSlope = isRaw ? 1 : 2 / problem.option.maturity;
  const slopes = isRaw ? spots : logSpotScales(problem).map((scale) => 1 / scale);
  const unit = typicalMove(problem);

  function inFrame(frame: MovingFrame): PeriodJets {
    const input = newJet(frame);
    return {
      base: newJet(frame),
      envelope: newJet(frame).fill(isRaw ? 1 : unit, 0, 1),
      importance: 1,
      visit(time, y, inputs, at) {
        setTimeJet(input, timeSlope * time - (isRaw ? 0 : 1), timeSlope * frame.clock);
        at = putJet(input, inputs, at);
        for (let i = 0; i < slopes.length; i++) {
          const level = slopes[i] * fastExp(y[i]);
          frame.writeLogSpot(input, i);
          chain(input, input, level - (isRaw ? 0 : slopes[i]), level, level);
          at = putJet(input, inputs, at);
        }
      },
    };
  }
  return { inputCount, boundaryCount: 0, unit, formOf: () => ({ inputCount, inFrame }) };
}
