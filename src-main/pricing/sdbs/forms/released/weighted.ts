import type {
  WeightedOption,
  FlatProblem,
  Option,
} from '../../../../../src-shared/finance/problem.ts';
import { UNSET } from '../../../../math/unset.ts';
import { fastExp } from '../../../../math/fast-exp.ts';
import { blend, multiply, newJet, setTimeJet, type Frame } from '../../../../network/jets.ts';
import { putJet, type Form, type FormJets } from '../form.ts';
import { Hinge } from './hinge.ts';
import { basketInputCount, basketLevel, geometricLevel } from './levels.ts';
import { StateInputs } from './state-inputs.ts';

const ENVELOPE_SCALE = 0.1;

/** The tuned form of exchange, basket and geometric options: one smoothed kink. */
export function weightedForm(problem: FlatProblem<Option>, option: WeightedOption): Form {
  const { market } = problem;
  const isBasket = option.type === 'basket';
  const sign = option.right === 'call' ? 1 : -1;

  function inFrame(frame: Frame): FormJets {
    const level = (isBasket ? basketLevel : geometricLevel)(problem, option, frame);
    const state = new StateInputs(problem, frame);
    const hinge = new Hinge(frame);
    const [margin, variance, envelope] = [newJet(frame), newJet(frame), newJet(frame)];
    const jets: FormJets & { normalVol: number } = {
      base: hinge.value,
      envelope,
      normalVol: UNSET,
      moneyness: hinge.input,
      visit(time, x, inputs, at) {
        const { forward, varianceRate } = level;
        const hingeAt = state.putTime(time, inputs, at);
        const left = state.left[0];
        level.visit(left, x, inputs, hingeAt + margin.length);
        jets.normalVol = Math.sqrt(varianceRate[0]);

        const discounted = option.strike * fastExp(-market.rate * left);
        setTimeJet(margin, discounted, frame.clock * market.rate * discounted);
        blend(margin, sign, forward, -sign, margin);
        multiply(variance, varianceRate, state.left);
        hinge.smooth(margin, variance);
        putJet(hinge.input, inputs, hingeAt);
        multiply(envelope, hinge.room, state.rootLeft);
        blend(envelope, ENVELOPE_SCALE, envelope, 0, envelope);
      },
    };
    return jets;
  }
  const inputCount = 2 + (isBasket ? basketInputCount(market.spots.length) : 0);
  return { name: 'tuned', inputCount, meetsPayoff: true, inFrame };
}
