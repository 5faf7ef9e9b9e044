import type { Problem, WeightedOption } from '../../../../src-shared/problem.ts';
import { blend, chain, multiply, newJet, setTimeJet, type Frame } from '../jets.ts';
import { putJet, type Form, type FormJets } from './form.ts';
import { Hinge } from './hinge.ts';
import { basketLevel, geometricLevel } from './levels.ts';
import { logSpotScales, notional, typicalMove } from './scales.ts';
import { StateInputs } from './state-inputs.ts';
import { covariance } from '../../math/covariance.ts';
import { growthRates } from '../jets.ts';
import { X } from '../x.ts';

const ENVELOPE_SCALE = X.env ?? 0.1;

/** The tuned form of exchange, basket and geometric options: one smoothed kink. */
export function weightedForm(problem: Problem, option: WeightedOption): Form {
  const { market } = problem;
  const n = market.spots.length;
  const sign = option.right === 'call' ? 1 : -1;
  const leastVariance = (1e-9 * notional(problem)) ** 2 / option.maturity;
  const typicalVariance = typicalMove(problem) ** 2 / option.maturity;
  const volScale = Math.max(...logSpotScales(problem));
  const sig = covariance(market);

  function inFrame(frame: Frame): FormJets {
    const level = (option.type === 'basket' ? basketLevel : geometricLevel)(market, option, frame);
    const state = new StateInputs(problem, frame);
    const hinge = new Hinge(frame);
    const [strike, margin, scratch, envelope, b, sk, inv] = Array.from({ length: 7 }, () =>
      newJet(frame),
    );
    const aj = market.spots.map(() => newJet(frame));
    const growth = growthRates(frame);
    const jets: FormJets & { localVol: number } = {
      base: hinge.value,
      envelope,
      localVol: 0.5,
      visit(time, x, inputs, at) {
        at = state.putTime(time, inputs, at);
        const left = state.left[0];
        const { forward, varianceRate } = level;
        level.visit(left, x);
        varianceRate[0] += leastVariance;
        jets.localVol = Math.sqrt(varianceRate[0]);

        const discounted = option.strike * Math.exp(-market.rate * left);
        setTimeJet(strike, discounted, frame.clock * market.rate * discounted);
        blend(margin, sign, forward, -sign, strike);
        multiply(scratch, varianceRate, state.left);
        hinge.smooth(margin, scratch);
        multiply(envelope, hinge.room, state.rootLeft);
        blend(envelope, ENVELOPE_SCALE, envelope, 0, envelope);

        at = putJet(hinge.input, inputs, at);
        if (X.vol) {
          const k = 0.5 / volScale,
            v = varianceRate[0];
          chain(scratch, varianceRate, k * Math.log(v / typicalVariance), k / v, -k / v / v);
          at = putJet(scratch, inputs, at);
        }
        if (X.skew || X.shares) {
          const a = level.a as Float64Array,
            d = frame.directions;
          for (let i = 0; i < n; i++) {
            aj[i][0] = a[i];
            for (let j = 0; j < d; j++) aj[i][j + 1] = a[i] * frame.loadings[i * d + j];
            aj[i][d + 1] = a[i] * (growth[i] + frame.clock * market.dividends[i]);
          }
          const v = varianceRate[0];
          if (X.skew) {
            sk.fill(0);
            for (let i = 0; i < n; i++) {
              b.fill(0);
              for (let k = 0; k < n; k++) if (sig[i][k]) blend(b, 1, b, sig[i][k], aj[k]);
              multiply(b, b, b);
              multiply(b, b, aj[i]);
              blend(sk, 1, sk, 1, b);
            }
            const f = (X.skew * Math.sqrt(option.maturity)) / volScale / (v * Math.sqrt(v));
            chain(inv, varianceRate, f, (-1.5 * f) / v, (3.75 * f) / v / v);
            multiply(sk, sk, inv);
            at = putJet(sk, inputs, at);
          }
          if (X.shares) {
            const f = X.shares / Math.sqrt(v);
            chain(inv, varianceRate, f, (-0.5 * f) / v, (0.75 * f) / v / v);
            for (let i = 0; i < n; i++) {
              multiply(b, aj[i], inv);
              blend(b, market.vols[i], b, 0, b);
              at = putJet(b, inputs, at);
            }
          }
        }
        if (!X.nox) state.putLogSpots(x, inputs, at);
      },
    };
    return jets;
  }
  return {
    name: 'tuned',
    inputCount: 2 + (X.nox ? 0 : n) + (X.vol ? 1 : 0) + (X.skew ? 1 : 0) + (X.shares ? n : 0),
    meetsPayoff: true,
    inFrame,
  };
}
