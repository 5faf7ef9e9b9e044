import type {
  RainbowOption,
  FlatProblem,
  Option,
} from '../../../../../../src-shared/finance/problem.ts';
import { fastExp } from '../../../../../math/fast-exp.ts';
import { range, sum } from '../../../../../math/vectors.ts';
import {
  blend,
  chain,
  multiply,
  newJet,
  setTimeJet,
  type Jet,
} from '../../../../../network/jets.ts';
import { scaleJet } from '../../../dated/forms/dated-form.ts';
import type { OptionLevels } from './option-level.ts';
import { partingVols, SoftExtreme } from '../soft-extreme.ts';

/** Past this many assets, each has one input and not two. */
const MOST_WITH_TWO_WEIGHTS = 10;
const POOLED_INPUTS = 7;

function exponential(out: Jet, jet: Jet): void {
  const value = fastExp(jet[0]);
  chain(out, jet, value, value, value);
}

/**
 * The best or the worst asset, seen over four horizons: to the period's end, a little past it,
 * further, and to maturity. Most inputs pool the assets, so that a hundred are learned like a few.
 */
export function rainbowLevels(
  { market }: FlatProblem<Option>,
  option: RainbowOption,
): OptionLevels {
  const n = market.spots.length;
  const hasTwoWeights = n <= MOST_WITH_TWO_WEIGHTS;
  const inputCount = POOLED_INPUTS + (hasTwoWeights ? 2 * n : n);
  const vol = sum(partingVols(market)) / n;
  const variances = market.vols.map((own) => own * own + 1e-6);
  const centring = 1 / (1 + 0.5 * Math.log(n));
  return {
    inputCount,
    inFrame(frame, all, nextLength, lifeAfter) {
      const channels = frame.directions + 2;
      const inputs = range(inputCount).map((k) => all.subarray(k * channels, (k + 1) * channels));
      const sign = option.type === 'best-of' ? 1 : -1;
      const extremes = range(4).map(() => new SoftExtreme(market, sign, frame));
      const [now, soon, , atMaturity] = extremes;
      const offsets = [
        0,
        0.35 * nextLength,
        Math.sqrt(nextLength * (lifeAfter + nextLength)),
        lifeAfter,
      ];
      const scales = offsets.map((offset) => centring / (vol * Math.sqrt(offset + nextLength)));
      const [forward, varianceRate, level] = [newJet(frame), newJet(frame), newJet(frame)];
      return {
        forward,
        varianceRate,
        level,
        gross: level,
        visit(left, _life, x) {
          for (let h = 0; h < extremes.length; h++) {
            extremes[h].visit(left + offsets[h], x);
            scaleJet(inputs[h], 2 * centring, extremes[h].entropy, -0.5);
            if (h > 0)
              blend(inputs[3 + h], scales[h], extremes[h].logLevel, -scales[h], now.logLevel);
          }
          setTimeJet(varianceRate, 0, 0);
          for (let i = 0; i < n; i++) {
            const weight = inputs[POOLED_INPUTS + i];
            atMaturity.writeWeight(weight, i);
            blend(varianceRate, 1, varianceRate, variances[i], weight);
            if (hasTwoWeights) soon.writeWeight(inputs[POOLED_INPUTS + n + i], i);
          }
          exponential(level, now.logLevel);
          exponential(forward, atMaturity.logLevel);
          multiply(varianceRate, varianceRate, forward);
          multiply(varianceRate, varianceRate, forward);
        },
      };
    },
  };
}
