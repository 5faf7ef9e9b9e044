// A worst-of call or a best-of put is exercised where assets tie. So the payoff's own kinks lie
// inside the exercise region, and there they are most of a network's error. This form gives the
// released one a level with those very kinks, and turns to the payoff on that level deep in the
// exercise region.
import type { FlatProblem, RainbowOption } from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import { fastExp } from '../../../math/fast-exp.ts';
import { normalCdf, normalPdf } from '../../../math/normal.ts';
import { range, sum } from '../../../math/vectors.ts';
import { blend, chain, multiply, newJet, setTimeJet } from '../../../network/jets.ts';
import type { Frame } from '../../../network/jets.ts';
import { scaleJet, type DatedForms, type PeriodJets } from '../dated/forms/dated-form.ts';
import type { Period } from '../dated/periods.ts';
import { ExpectedExtreme } from './expected-extreme.ts';
import { putJet } from './form.ts';
import { exerciseForms } from './released/dated/exercise-form.ts';
import type { OptionLevels } from './released/dated/option-level.ts';
import { rainbowLevels } from './released/dated/rainbow-level.ts';
import { addProduct } from './released/family/core.ts';

/** The payoff takes over this many of the period's deviations past the exercise boundary. */
const DEPTH = 1.5;
/** What is left of the network's room once it has. */
const ROOM_LEFT = 0.5;
/** Far out of the money, training keeps this share of its points. */
const LEAST_KEPT = 0.06;
/** The chain costs n³. */
const MOST_ASSETS = 10;

export function suitsTieForm(problem: FlatProblem): problem is FlatProblem<RainbowOption> {
  const { market, option } = problem;
  if (isNote(option) || 'weights' in option || !option.exercise || option.strike <= 0) return false;
  const n = market.spots.length;
  return (option.type === 'best-of') === (option.right === 'put') && n > 1 && n <= MOST_ASSETS;
}

export function tieForms(
  problem: FlatProblem<RainbowOption>,
  levels = rainbowLevels(problem, problem.option),
): DatedForms {
  const { vols } = problem.market;
  const { strike, right } = problem.option;
  const sign = right === 'call' ? 1 : -1;
  const vol = Math.max(sum(vols) / vols.length, 1e-3);
  const released = exerciseForms(problem, [], levels);
  // The payoff's share in the base is one more input.
  const inputCount = released.inputCount + 1;

  function inFrame(period: Period, boundary: Float64Array, frame: Frame): PeriodJets {
    const extreme = new ExpectedExtreme(problem, period, frame);
    const withKinks: OptionLevels = {
      ...levels,
      inFrame: (...given) => ({ ...levels.inFrame(...given), level: extreme.level }),
    };
    const waiting = exerciseForms(problem, [], withKinks).formOf(period, boundary).inFrame(frame);
    const [base, envelope, share, gain] = range(4).map(() => newJet(frame));
    const channels = base.length;
    const inputs = new Float64Array(released.inputCount * channels);
    /** Half the distance past the exercise boundary, in the period's deviations. */
    const distance = inputs.subarray(channels, 2 * channels);
    const { rate } = problem.market;
    return {
      base,
      envelope,
      get importance() {
        return waiting.importance;
      },
      visit(time, x, out, at) {
        extreme.visit(time, x);
        waiting.visit(time, x, inputs, 0);
        out.set(inputs, at);
        base.set(waiting.base);
        envelope.set(waiting.envelope);
        if (period.isLast) return void putJet(share, out, at + inputs.length);
        const z = 2 * distance[0] - DEPTH;
        const slope = 2 * normalPdf(z);
        chain(share, distance, normalCdf(z), slope, -2 * z * slope);
        putJet(share, out, at + inputs.length);
        const discounted = strike * fastExp(-rate * (period.end - time));
        setTimeJet(gain, discounted, frame.clock * rate * discounted);
        blend(gain, sign, extreme.level, -sign, gain);
        blend(gain, 1, gain, -1, base);
        addProduct(base, 1, share, gain);
        scaleJet(share, ROOM_LEFT - 1, share, 1);
        multiply(envelope, envelope, share);
      },
    };
  }

  return {
    ...released,
    inputCount,
    formOf: (period, boundary) => ({
      inputCount,
      inFrame: (frame) => inFrame(period, boundary, frame),
    }),
    // Most paths are far out of the money, where there is little to learn.
    shareKept(level, { start, end }) {
      const z = (sign * Math.log(level / strike)) / (vol * Math.sqrt(end - start));
      return LEAST_KEPT + (1 - LEAST_KEPT) / (1 + fastExp(-2 * z));
    },
  };
}
