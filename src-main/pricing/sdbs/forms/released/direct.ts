import type { FlatProblem, Option } from '../../../../../src-shared/finance/problem.ts';
import { fastExp } from '../../../../math/fast-exp.ts';
import { growthRates, newJet, type Frame } from '../../../../network/jets.ts';
import type { Form, FormJets } from '../form.ts';
import { logSpotScales, typicalMove } from './scales.ts';

/** With fewer directions, whole jets cost little more than factored ones. */
const FEWEST_FACTORED = 8;

/** The paper's form: the network takes (t, S) and gives the price, at most shifted and scaled. */
export function directForm(problem: FlatProblem<Option>, name: 'raw' | 'standardized'): Form {
  const { spots } = problem.market;
  const raw = name === 'raw';
  // Each input is slope · (t, or exp xᵢ) − shift.
  const timeSlope = raw ? 1 : 2 / problem.option.maturity;
  const timeShift = raw ? 0 : 1;
  const slopes = Float64Array.from(raw ? spots : logSpotScales(problem).map((scale) => 1 / scale));
  const shifts = slopes.map((slope) => (raw ? 0 : slope));
  const outputScale = raw ? 1 : typicalMove(problem);

  function factoredJets(frame: Frame, growth: Float64Array): FormJets['factored'] {
    const loadings = new Float32Array(frame.directions + frame.loadings.length);
    loadings.set(frame.loadings, frame.directions);
    return {
      loadings,
      visit(time, x, inputs, at) {
        inputs[at++] = timeSlope * time - timeShift;
        inputs[at++] = 0;
        inputs[at++] = timeSlope * frame.clock;
        for (let i = 0; i < slopes.length; i++) {
          const level = slopes[i] * fastExp(x[i]);
          inputs[at++] = level - shifts[i];
          inputs[at++] = level;
          inputs[at++] = level * growth[i];
        }
      },
    };
  }

  function inFrame(frame: Frame): FormJets {
    const { directions, loadings, clock } = frame;
    const growth = growthRates(frame);
    return {
      base: newJet(frame),
      envelope: newJet(frame).fill(outputScale, 0, 1),
      normalVol: 1,
      moneyness: newJet(frame),
      visit(time, x, inputs, at) {
        inputs[at++] = timeSlope * time - timeShift;
        for (let j = 0; j < directions; j++) inputs[at++] = 0;
        inputs[at++] = timeSlope * clock;
        for (let i = 0; i < slopes.length; i++) {
          const level = slopes[i] * Math.exp(x[i]);
          inputs[at++] = level - shifts[i];
          for (let j = 0; j < directions; j++) inputs[at++] = level * loadings[i * directions + j];
          inputs[at++] = level * growth[i];
        }
      },
      ...(directions >= FEWEST_FACTORED && { factored: factoredJets(frame, growth) }),
    };
  }
  return { name, inputCount: spots.length + 1, meetsPayoff: false, inFrame };
}
