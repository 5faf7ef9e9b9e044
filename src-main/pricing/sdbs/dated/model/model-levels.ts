// An option's underlying with each asset's own mean vol, at each point, in place of a constant.
import { underlying, withStrike } from '../../../../../src-shared/finance/payoff.ts';
import type { FlatProblem, Option } from '../../../../../src-shared/finance/problem.ts';
import type { RainbowOption, WeightedOption } from '../../../../../src-shared/finance/problem.ts';
import { covariance } from '../../../../math/covariance.ts';
import { fastExp } from '../../../../math/fast-exp.ts';
import { apply, dot, range } from '../../../../math/vectors.ts';
import {
  blend,
  chain,
  divide,
  multiply,
  newJet,
  setTimeJet,
  type Jet,
} from '../../../../network/jets.ts';
import type { OptionLevels } from '../../forms/released/dated/option-level.ts';
import { rainbowLevels } from '../../forms/released/dated/rainbow-level.ts';
import { leastVarianceRate } from '../../forms/released/scales.ts';
import { SoftExtreme } from '../../forms/released/soft-extreme.ts';
import { scaleJet } from '../forms/dated-form.ts';
import type { MovingFrame } from './moving-frame.ts';

/** Where the rainbow's inputs hold each asset's weight at maturity. */
const FIRST_WEIGHT_INPUT = 7;
/** Added to the correlation's diagonal, so that a hedged spread keeps some variance. */
const UNHEDGED = 2e-3;

const jetsIn = (all: Float64Array, count: number, channels: number): Jet[] =>
  range(count).map((k) => all.subarray(k * channels, (k + 1) * channels));

function exponential(out: Jet, jet: Jet, factor: number): void {
  const value = factor * fastExp(jet[0]);
  chain(out, jet, value, value, value);
}

function logarithm(out: Jet, jet: Jet, unit = 1): void {
  const inverse = 1 / jet[0];
  chain(out, jet, Math.log(jet[0] / unit), inverse, -inverse * inverse);
}

/** The inputs are each asset's part in the swing, how much the swings offset, and their mean vol. */
function weightedLevels(problem: FlatProblem<Option>, option: WeightedOption): OptionLevels {
  const { market } = problem;
  const { spots, vols, dividends, correlation, rate } = market;
  const { weights } = option;
  const n = spots.length;
  const least = leastVarianceRate(problem);
  const usualVol = Math.max(Math.hypot(...vols) / Math.sqrt(n), 1e-3);
  const logDrifts = vols.map((vol, i) => rate - dividends[i] - 0.5 * vol * vol);
  const productYield =
    rate - dot(weights, logDrifts) - 0.5 * dot(weights, apply(covariance(market), weights));
  const productToday = underlying(option, spots);
  return {
    inputCount: n + 2,
    inFrame(given, all) {
      const frame = given as MovingFrame;
      const last = frame.directions + 1;
      const inputs = jetsIn(all, n + 2, last + 1);
      const [forward, varianceRate, level, gross, squares, work] = range(6).map(() =>
        newJet(frame),
      );
      const swings = spots.map(() => newJet(frame));

      /** From the jet of a log to that of its discounted forward. */
      function carry(out: Jet, log: Jet, payout: number, life: number, today: number): void {
        scaleJet(out, 1, log, -payout * life);
        out[last] += frame.clock * payout;
        exponential(out, out, today);
      }

      /** Each also leaves in `swings` the forward's slope in each log-spot. */
      function sumAt(life: number): void {
        for (const jet of [forward, level, gross]) setTimeJet(jet, 0, 0);
        for (let i = 0; i < n; i++) {
          frame.writeLogSpot(work, i);
          carry(swings[i], work, dividends[i], life, weights[i] * spots[i]);
          exponential(work, work, spots[i]);
          blend(forward, 1, forward, 1, swings[i]);
          blend(level, 1, level, weights[i], work);
          blend(gross, 1, gross, Math.abs(weights[i]), work);
        }
      }

      function productAt(life: number): void {
        setTimeJet(level, 0, 0);
        for (let i = 0; i < n; i++) {
          frame.writeLogSpot(work, i);
          blend(level, 1, level, weights[i], work);
        }
        carry(forward, level, productYield, life, productToday);
        exponential(level, level, productToday);
        gross.set(level);
        for (let i = 0; i < n; i++) scaleJet(swings[i], weights[i], forward);
      }

      function visit(_left: number, life: number): void {
        (option.type === 'basket' ? sumAt : productAt)(life);
        setTimeJet(varianceRate, least, 0);
        setTimeJet(squares, least, 0);
        for (let i = 0; i < n; i++) {
          const swing = swings[i];
          frame.writeVol(work, i, 'maturity');
          multiply(swing, swing, work);
          scaleJet(work, 1 + UNHEDGED, swing);
          for (let k = 0; k < i; k++) blend(work, 1, work, 2 * correlation[i][k], swings[k]);
          multiply(work, work, swing);
          blend(varianceRate, 1, varianceRate, 1, work);
          multiply(work, swing, swing);
          blend(squares, 1, squares, 1, work);
        }
        const inverse = 1 / squares[0];
        const scale = Math.sqrt(n * inverse);
        chain(work, squares, scale, -0.5 * scale * inverse, 0.75 * scale * inverse * inverse);
        for (let i = 0; i < n; i++) {
          multiply(inputs[i], swings[i], work);
          inputs[i][0] -= Math.sign(weights[i]);
        }
        logarithm(squares, squares);
        logarithm(work, varianceRate, n);
        blend(inputs[n], 1, work, -1, squares);
        scaleJet(work, 1, gross, Math.sqrt(least));
        logarithm(work, work, Math.sqrt(n) / usualVol);
        blend(inputs[n + 1], 0.5, squares, -1, work);
      }
      return { forward, varianceRate, level, gross, visit };
    },
  };
}

/**
 * The flat form blurs the best or the worst asset by constant vols. So it is shown each asset's
 * lead over a first guess of that level, divided by how much higher than usual the vol is on the way
 * there, and its answer is scaled back. The last inputs are the leaders' mean vols.
 */
function extremeLevels(problem: FlatProblem<Option>, option: RainbowOption): OptionLevels {
  const { market } = problem;
  const flat = rainbowLevels(problem, option);
  const n = market.spots.length;
  const vols = market.vols.map((vol) => Math.max(vol, 1e-3));
  const logSpots = market.spots.map(Math.log);
  const inputCount = flat.inputCount + 2;
  return {
    inputCount,
    inFrame(given, all, nextLength, lifeAfter) {
      const frame = given as MovingFrame;
      const { directions, clock } = frame;
      const [loadings, drift, shown] = [n * directions, n, n].map((size) => new Float64Array(size));
      const inner = flat.inFrame(
        { directions, clock, loadings, drift },
        all,
        nextLength,
        lifeAfter,
      );
      const guess = new SoftExtreme(market, option.type === 'best-of' ? 1 : -1, frame);
      const inputs = jetsIn(all, inputCount, directions + 2);
      const ratios = vols.map(() => newJet(frame));
      const [ratio, work, other] = range(3).map(() => newJet(frame));
      const { forward, varianceRate, level } = inner;

      function show(left: number, y: Float64Array): void {
        guess.visit(left, y);
        setTimeJet(ratio, 0, 0);
        for (let i = 0; i < n; i++) {
          frame.writeVol(work, i, 'date');
          scaleJet(ratios[i], 1 / vols[i], work);
          guess.writeWeight(work, i);
          multiply(work, work, ratios[i]);
          blend(ratio, 1, ratio, 1, work);
        }
        for (let i = 0; i < n; i++) {
          frame.writeLogSpot(work, i);
          work[0] += logSpots[i];
          blend(work, 1, work, -1, guess.logLevel);
          blend(other, 0.5, ratio, 0.5, ratios[i]);
          divide(work, work, other);
          blend(work, 1, work, 1, guess.logLevel);
          shown[i] = work[0] - logSpots[i];
          for (let j = 0; j < directions; j++) loadings[i * directions + j] = work[j + 1];
          drift[i] = work[directions + 1];
        }
      }

      function scaleBack(amount: Jet): void {
        logarithm(work, amount);
        blend(work, 1, work, -1, guess.logLevel);
        multiply(work, work, ratio);
        blend(work, 1, work, 1, guess.logLevel);
        exponential(amount, work, 1);
      }

      function visit(left: number, life: number, y: Float64Array): void {
        show(left, y);
        inner.visit(left, life, shown);
        scaleBack(level);
        scaleBack(forward);
        setTimeJet(varianceRate, 0, 0);
        for (let i = 0; i < n; i++) {
          if (lifeAfter > 0) frame.writeVol(work, i, 'maturity');
          else scaleJet(work, vols[i], ratios[i]);
          multiply(work, work, work);
          multiply(work, work, inputs[FIRST_WEIGHT_INPUT + i]);
          blend(varianceRate, 1, varianceRate, 1, work);
        }
        logarithm(inputs[inputCount - 2], ratio);
        logarithm(work, varianceRate, dot(vols, vols) / n);
        scaleJet(inputs[inputCount - 1], 0.5, work);
        multiply(varianceRate, varianceRate, forward);
        multiply(varianceRate, varianceRate, forward);
      }
      return { ...inner, visit };
    },
  };
}

/** For a `MovingFrame` alone. */
export function modelLevels(problem: FlatProblem<Option>): OptionLevels {
  const option = withStrike(problem.option);
  return 'weights' in option ? weightedLevels(problem, option) : extremeLevels(problem, option);
}
