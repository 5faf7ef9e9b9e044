import { describe, expect, it } from 'vitest';
import { price } from '../../src-main/pricing/price.ts';
import { quote } from '../../src-main/pricing/sdbs/pricer.ts';
import { checkNetwork } from '../../src-main/validation/check.ts';
import { resolveCase } from '../../src-shared/experiment/cases.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { normalCdf } from '../../src-main/math/normal.ts';

const [SPOT, VOL, RATE] = [100, 0.2, 0.03];

async function trained(option, epochs) {
  const market = { spots: [SPOT], vols: [VOL], rate: RATE };
  const settings = { method: 'sdbs', epochs, hidden: [8, 8], batch: 64, correctionSamples: 0 };
  const problem = resolveCase(parseExperiment({ market, option, methods: [settings] }));
  return (await price({ problem, settings })).network;
}

function blackCall(spot, years) {
  const width = VOL * Math.sqrt(years);
  const d = (Math.log(spot / SPOT) + RATE * years) / width + width / 2;
  return spot * normalCdf(d) - SPOT * Math.exp(-RATE * years) * normalCdf(d - width);
}

const CALL = { type: 'basket', weights: [1], strike: SPOT, maturity: 1 };

describe('the check of a network', () => {
  it("maps a call's error against Black's formula, and hedges as theory says", async () => {
    const network = await trained(CALL, 200);
    const { map, worst, worstAt, rms, hedge } = await checkNetwork(network, 0.25);
    const errorAt = (place) =>
      quote(network, place).price - blackCall(place.spots[0], 1 - place.time);
    expect(Math.abs(errorAt(worstAt))).toBeCloseTo(worst, 4);
    expect(Math.hypot(...map.map(errorAt)) / Math.sqrt(map.length)).toBeCloseTo(rms, 4);
    expect(Math.max(...map.map(({ time }) => time))).toBeGreaterThan(0.95);

    // Kamal and Derman (1999): √(π/4) σ vega / √N, for an option at the money.
    const vega = 38.67;
    for (const { rebalances, deviation } of hedge.frequencies.slice(1)) {
      const ratio = deviation / (Math.sqrt(Math.PI / 4 / rebalances) * VOL * vega);
      expect(Math.abs(ratio - 1)).toBeLessThan(0.2);
    }
    expect(hedge.reference / hedge.deviation).toBeCloseTo(1, 1);
    expect(hedge.unhedged).toBeGreaterThan(5 * hedge.deviation);
  });

  it('catches a network whose weights are wrong', async () => {
    const network = await trained(CALL, 1);
    network.models[0] = network.models[0].map((weight, k) => weight + 1.5 * Math.sin(k));
    const { violations, signs, hedge, warnings } = await checkNetwork(network, 0.125);
    expect(signs.gammaSign).toBeGreaterThan(0);
    expect(violations).toBe(
      signs.negativePrice + signs.underExercise + signs.deltaSign + signs.gammaSign,
    );
    expect(hedge.deviation).toBeGreaterThan(1.25 * hedge.reference);
    expect(warnings.join()).toMatch(/hedges clearly worse/);
  });
});
