import { underlying } from '../../../../../../src-shared/finance/payoff.ts';
import type {
  WeightedOption,
  FlatProblem,
  Option,
} from '../../../../../../src-shared/finance/problem.ts';
import { fastExp } from '../../../../../math/fast-exp.ts';
import { chain, growthRates, newJet, type Frame, type Jet } from '../../../../../network/jets.ts';
import { basketInputCount, basketLevel, geometricLevel } from '../levels.ts';
import type { OptionLevels } from './option-level.ts';

type WriteLevel = (x: Float64Array, level: Jet, gross: Jet) => void;

function sumNow(
  { market }: FlatProblem<Option>,
  { weights }: WeightedOption,
  frame: Frame,
): WriteLevel {
  const { directions, loadings } = frame;
  const holdings = Float64Array.from(weights, (weight, i) => weight * market.spots[i]);
  const growth = growthRates(frame);
  return (x, level, gross) => {
    for (let c = 0; c < level.length; c++) level[c] = gross[c] = 0;
    for (let i = 0, entry = 0; i < holdings.length; i++) {
      const amount = holdings[i] * fastExp(x[i]);
      const size = Math.abs(amount);
      level[0] += amount;
      gross[0] += size;
      for (let j = 1; j <= directions; j++, entry++) {
        level[j] += amount * loadings[entry];
        gross[j] += size * loadings[entry];
      }
      level[directions + 1] += amount * growth[i];
      gross[directions + 1] += size * growth[i];
    }
  };
}

function productNow(
  { market }: FlatProblem<Option>,
  option: WeightedOption,
  frame: Frame,
): WriteLevel {
  const { directions, loadings, drift } = frame;
  const { weights } = option;
  const today = underlying(option, market.spots);
  const exponent = newJet(frame);
  weights.forEach((weight, i) => {
    for (let j = 0; j < directions; j++) exponent[j + 1] += weight * loadings[i * directions + j];
    exponent[directions + 1] += weight * drift[i];
  });
  return (x, level, gross) => {
    let move = 0;
    for (let i = 0; i < weights.length; i++) move += weights[i] * x[i];
    const value = today * fastExp(move);
    chain(level, exponent, value, value, value);
    gross.set(level);
  };
}

/** A sum or a product of the assets, with the inputs of the European form. */
export function weightedLevels(problem: FlatProblem<Option>, option: WeightedOption): OptionLevels {
  const isSum = option.type === 'basket';
  return {
    inputCount: isSum ? basketInputCount(problem.market.spots.length) : 0,
    inFrame(frame, inputs) {
      const european = (isSum ? basketLevel : geometricLevel)(problem, option, frame);
      const writeLevel = (isSum ? sumNow : productNow)(problem, option, frame);
      const [level, gross] = [newJet(frame), newJet(frame)];
      return {
        forward: european.forward,
        varianceRate: european.varianceRate,
        level,
        gross,
        visit(_left, life, x) {
          european.visit(life, x, inputs, 0);
          writeLevel(x, level, gross);
        },
      };
    },
  };
}
