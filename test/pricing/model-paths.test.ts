// `mc` and `lsm` on curves and surfaces, against formulas, published values and a plain grid.
import { describe, expect, it } from 'vitest';
import { INDEX_SKEW, ssviSurface, ssviVol } from '../../bench/quoted-markets.ts';
import { normalCdf } from '../../src-main/math/normal.ts';
import { modelOf } from '../../src-main/models/model.ts';
import { loadAddon } from '../../src-main/network/engines/addon.ts';
import { PLAIN_LOOPS } from '../../src-main/pricing/paths/loops.ts';
import { ModelPaths } from '../../src-main/pricing/paths/model-paths.ts';
import { RISK_MEASURES } from '../../src-shared/finance/measures.ts';
import {
  RISK_FACTORS,
  shifted,
  STICKY_STRIKE_SPOT,
} from '../../src-shared/finance/risk-factors.ts';
import { onPlainGrid } from './plain-grid.ts';
import { basicOf, expectAgreement, expectRepeatable, withAll } from './sampled.ts';
import { price, problemOf } from './support.ts';

const mc = (paths, more = {}) => ({ method: 'mc', paths, ...more });
const lsm = (paths) => ({ method: 'lsm', paths });
const measures = RISK_MEASURES;
const near = (value, error, truth, slack = 0) =>
  expect(Math.abs(value - truth), `${value} ± ${error} for ${truth}`).toBeLessThan(
    4 * error + slack,
  );

const TIMES = [0.25, 0.5, 1];
const SHAPES = [INDEX_SKEW, { vol: 0.3, rho: -0.5, eta: 0.9, gamma: 0.4 }];
const surfaces = SHAPES.map((shape) => ssviSurface(shape, 100, 0.02, TIMES));
const skewed = { rate: 0.03, spots: [100], dividends: [0.01], vols: [surfaces[0]] };
const twoSkews = { rate: 0.03, spots: [100, 100], dividends: [0.01, 0.01], vols: surfaces };
/** Every field of a market at once. */
const quoted = {
  ...skewed,
  rate: { times: [0.5, 2], rates: [0.02, 0.035] },
  creditSpread: 0.01,
  dividends: [{ yield: 0.005, cash: [{ time: 0.4, amount: 1.5 }] }],
  quanto: [{ rate: 0.04, fxVol: 0.12, correlation: -0.5 }],
};
const flat = {
  rate: 0.04,
  spots: [100, 90, 110],
  vols: [0.3, 0.2, 0.25],
  dividends: [0.01, 0.03, 0],
  correlation: 0.5,
};
const vanilla = (right, strike, more) => ({
  type: 'basket',
  weights: [1],
  right,
  strike,
  maturity: 1,
  ...more,
});
const note = {
  ...{ type: 'autocallable', fixings: 'spots', maturity: 1, observations: { every: 0.25 } },
  ...{ coupon: 0.025, couponBarrier: 0.85, memory: true, autocall: 1.02, knockIn: 0.75 },
};

/** Black's undiscounted call on a smile, and its d₁. */
function black(shape, strike) {
  const forward = 100 * Math.exp(0.02);
  const vol = ssviVol(shape, Math.log(strike / forward), 1);
  const d = Math.log(forward / strike) / vol + vol / 2;
  return { call: forward * normalCdf(d) - strike * normalCdf(d - vol), d };
}

it.each(loadAddon()?.instructionSets ?? [])("draws the plain loops' paths with %s", (set) => {
  const model = modelOf(problemOf({ ...twoSkews, correlation: 0.6 }, note).market, 1);
  for (const [sampler, mostPaths] of [
    ['sobol', 256],
    ['pseudo', 16],
  ]) {
    const [fast, plain] = [loadAddon(), PLAIN_LOOPS].map((loops) => {
      const { motions, walk } = new ModelPaths(model, [0.3, 1], { sampler, mostPaths });
      motions.draw(1, 2, 0);
      loops.drawMotions(motions.job, 768, set);
      loops.walkPaths(walk.job, set);
      return walk.job;
    });
    const gaps = (key) => fast[key].map((value, k) => Math.abs(value / plain[key][k] - 1)).sort();
    expect(gaps('levels').at(-1)).toBeLessThan(2e-5);
    // A path at the edge of a cell may take the slope of either side.
    expect(gaps('tangents').at(-4)).toBeLessThan(2e-5);
  }
});

describe('under a local vol', () => {
  it('refuses one that all but vanishes', () => {
    const slices = [
      {
        expiry: 1,
        width: 0.2,
        from: -1,
        step: 0.5,
        logVols: [0.4, 0.3, 0.2, 0.01, 1e-4].map(Math.log),
      },
    ];
    const earlier = {
      ...slices[0],
      expiry: 0.5,
      logVols: slices[0].logVols.map(() => Math.log(0.2)),
    };
    const model = modelOf(problemOf(skewed, note).market, 1, [{ slices: [earlier, ...slices] }]);
    expect(() => new ModelPaths(model, [1])).toThrow(/asset 1 all but vanishes/);
  });

  it("gives a quoted call Black's price, Δ and vega, and its vega to that quote", async () => {
    const strike = surfaces[0].strikes[2][9];
    const found = await price(problemOf(skewed, vanilla('call', strike)), mc(2 ** 18), {
      measures,
    });
    const { call, d } = black(INDEX_SKEW, strike);
    const vega = (100 * Math.exp(-0.01 - (d * d) / 2)) / Math.sqrt(2 * Math.PI);
    // The slack is a basis point of vol, for the fit.
    near(found.price, found.stderr.price, Math.exp(-0.03) * call, 1e-4 * vega);
    near(
      found.stickyStrikeDelta[0],
      found.stderr.stickyStrikeDelta[0],
      Math.exp(-0.01) * normalCdf(d),
    );
    near(found.vega[0], found.stderr.vega[0], vega);
    const map = found.vegaMap[0];
    expect(map.flat().reduce((total, it) => total + it)).toBeCloseTo(found.vega[0], 5);
    expect(map.flat().indexOf(Math.max(...map.flat()))).toBe(2 * 17 + 9);
  });

  it('gives a worst-of call at zero correlation from its two smiles', async () => {
    const above = (shape, level) =>
      (black(shape, level - 0.01).call - black(shape, level + 0.01).call) / 0.02;
    let truth = 0;
    for (let level = 90.05; level < 300; level += 0.1)
      truth += 0.1 * above(SHAPES[0], level) * above(SHAPES[1], level);
    const option = { type: 'worst-of', strike: 90, maturity: 1 };
    const found = await price(problemOf({ ...twoSkews, correlation: 0 }, option), mc(2 ** 17));
    near(found.price, found.stderr.price, Math.exp(-0.03) * truth, 2e-3);
  });

  it.each([
    ['note', note, mc(2 ** 18)],
    ['put with a payment lag', vanilla('put', 95), mc(2 ** 16), [1.1]],
    ['Bermudan put', vanilla('put', 105, { exercise: { every: 0.25 } }), lsm(2 ** 16)],
  ])("matches a grid's bumps with refits on a %s", async (_, terms, settings, paymentTimes) => {
    const { market, option } = problemOf(quoted, terms);
    const problem = { market, option: { ...option, paymentTimes } };
    const found = await price(problem, settings, { measures });
    const onGrid = (moved) =>
      onPlainGrid({ ...problem, market: moved }, { nodes: 601, steps: 100 });
    const truth = onGrid(market);
    near(found.price, found.stderr.price, truth.price, 1e-4 * truth.price);
    near(found.delta[0], found.stderr.delta[0], truth.delta / 100);
    near(found.gamma[0], found.stderr.gamma[0], truth.gamma / 1e4);
    const { vol, rate, dividend, creditSpread } = RISK_FACTORS;
    const factors = {
      vega: vol,
      rho: rate,
      dividendRho: dividend,
      creditRho: creditSpread,
      stickyStrikeDelta: STICKY_STRIKE_SPOT,
    };
    for (const [measure, factor] of Object.entries(factors)) {
      const step = factor === STICKY_STRIKE_SPOT ? 0.02 : 2e-4;
      const slope = (onGrid(shifted(market, factor, step)).price - truth.price) / step;
      const [value, error] = [found, found.stderr].map((it) => [it[measure]].flat()[0]);
      near(value, error, slope);
      expect(error).toBeLessThan(0.05 * Math.abs(slope));
    }
  });

  it('gives the correlation risk and the cross gamma that bumps on the same paths do', async () => {
    const problem = problemOf({ ...twoSkews, correlation: 0.5 }, note);
    const found = await price(problem, mc(2 ** 18), { measures });
    const moved = (factor, step, assets) =>
      Promise.all(
        [step, -step].map((it) =>
          price({ ...problem, market: shifted(problem.market, factor, it, assets) }, mc(2 ** 18)),
        ),
      );
    const [up, down] = await moved(RISK_FACTORS.correlation, 0.15);
    expect((up.price - down.price) / 0.3 / found.correlationRisk[0][1]).toBeCloseTo(1, 1);
    const [high, low] = await moved(RISK_FACTORS.spot, 2, [1]);
    const cross = (high.delta[0] - low.delta[0]) / 4;
    near(found.crossGamma[0][1], found.stderr.crossGamma[0][1], cross, 0.1 * Math.abs(cross));
  });

  it("takes out a long step's bias, and states what may be left", async () => {
    const problem = problemOf(
      { ...twoSkews, correlation: 0.5 },
      { type: 'worst-of', right: 'put', strike: 100, maturity: 3 },
    );
    const [coarse, fine] = await Promise.all(
      [3, 60].map((timeSteps) => price(problem, mc(2 ** 18, { timeSteps }))),
    );
    expect(coarse.settings.timeSteps).toBeLessThan(fine.settings.timeSteps / 3);
    near(coarse.price, Math.hypot(coarse.stderr.price, fine.stderr.price), fine.price);
  });

  it('reaches a tolerance, or says that paths cannot', async () => {
    const problem = problemOf(skewed, vanilla('put', 100));
    const reached = await price(problem, { method: 'mc', tolerance: 3e-4 });
    expect(reached.stderr.price).toBeLessThan(3e-4 * reached.price);
    expect(reached.warnings).toBeUndefined();
    const missed = await price(problem, { method: 'mc', tolerance: 1e-5, timeSteps: 2 });
    expect(missed.warnings.join()).toMatch(/cannot be reached with more paths/);
  });

  it('gives digits that depend on neither the measures, the threads nor a resume', async () => {
    const problem = problemOf(skewed, note);
    await expectRepeatable(problem, mc(2 ** 12));
    expect(basicOf(await withAll(problem, mc(512)))).toEqual(
      basicOf(await price(problem, mc(512))),
    );
  });
});

describe('on a flat market that is written with a spread of 0', () => {
  it.each([
    ['at maturity', {}, flat, 2 ** 17],
    ['daily', { knockInObserved: 'daily', maturity: 0.5, knockIn: 0.85 }, flat, 2 ** 14],
    ['on tied assets', {}, { ...flat, correlation: 1 }, 2 ** 16],
  ])("matches the flat simulator's note that knocks in %s", async (_, terms, market, paths) => {
    const found = await withAll(
      problemOf({ ...market, creditSpread: 0 }, { ...note, ...terms }),
      mc(paths),
    );
    const truth = await withAll(problemOf(market, { ...note, ...terms }), mc(paths / 4));
    const { gamma, crossGamma, correlationRisk, ...first } = truth;
    if (market === flat) expectAgreement(found, truth);
    else expectAgreement(found, { ...first, gamma: [null, null, null] });
    expect(found.outlook.lossProbability).toBeCloseTo(truth.outlook.lossProbability, 2);
    expect(found.outlook.expectedLife).toBeCloseTo(truth.outlook.expectedLife, 2);
    expect(found.outlook.parCoupon).toBeCloseTo(truth.outlook.parCoupon, 2);
  });
});

describe('averaging', () => {
  // Lord (2006), "Partially exact and bounded approximations for arithmetic Asian options", Table 4.
  it.each([
    [58.237, 49.3944],
    [116.4741, 26.578],
    [174.7111, 15.5342],
  ])("gives Lord's price at the strike %d", async (strike, published) => {
    const problem = problemOf(
      { rate: 0.05, spots: [100], vols: [0.5] },
      vanilla('call', strike, { maturity: 5, averaging: { every: 1 } }),
    );
    const found = await price(problem, mc(2 ** 17));
    near(found.price, found.stderr.price, published, 5e-5);
    expect(found.stderr.price).toBeLessThan(0.02);
  });

  const terms = { weights: [0.5, 0.3, 0.2], strike: 100, maturity: 1, averaging: { every: 0.25 } };
  const curved = {
    ...flat,
    rate: quoted.rate,
    vols: [{ times: [0.4, 1], vols: [0.35, 0.3] }, 0.2, 0.25],
    quanto: [null, quoted.quanto[0], null],
  };
  it.each([
    ['geometric', 'exact', curved],
    ['basket', 'quadrature', { ...curved, dividends: [quoted.dividends[0], 0.03, 0] }],
  ])(
    'matches every measure of a %s option that is part-way, by %s',
    async (type, method, fields) => {
      const { market, option } = problemOf(fields, { ...terms, type, averaging: { every: 0.5 } });
      const problem = {
        market,
        option: { ...option, averaged: { count: 1, means: [104, 93, 101] } },
      };
      expectAgreement(await withAll(problem, mc(2 ** 16)), await withAll(problem, method));
    },
  );

  it('is several times closer with the geometric control variate', async () => {
    const problem = problemOf(flat, { ...terms, type: 'basket' });
    const [plain, controlled] = await Promise.all(
      [false, true].map((controlVariate) =>
        price(problem, mc(2 ** 14, { sampler: 'pseudo', controlVariate })),
      ),
    );
    expect(controlled.stderr.price).toBeLessThan(plain.stderr.price / 5);
    near(controlled.price, plain.stderr.price, plain.price);
  });

  it('prices the best and the worst of two means as the sum of the two', async () => {
    const market = { ...twoSkews, correlation: 0.4 };
    const priced = async (more) =>
      (
        await price(
          problemOf(market, { strike: 100, maturity: 1, averaging: { every: 0.25 }, ...more }),
          mc(2 ** 12),
        )
      ).price;
    const ranked = (await priced({ type: 'best-of' })) + (await priced({ type: 'worst-of' }));
    const single =
      (await priced({ type: 'basket', weights: [1, 0] })) +
      (await priced({ type: 'basket', weights: [0, 1] }));
    expect(ranked).toBeCloseTo(single, 2);
  });
});

describe('lsm', () => {
  const plain = { rate: 0.05, spots: [100], vols: [0.25] };
  const cash = { ...plain, dividends: [{ cash: [0.2, 0.8].map((time) => ({ time, amount: 4 })) }] };
  const quanto = {
    ...plain,
    dividends: [0.01],
    quanto: [{ rate: 0.07, fxVol: 0.15, correlation: -0.5 }],
  };
  // By FdBlackScholesVanillaEngine of QuantLib 1.44, on 4000 × 1200 nodes, with escrowed dividends.
  it.each([
    ['call with cash dividends', cash, 'call', 8.65364, 0.54419],
    ['put with cash dividends', cash, 'put', 11.22714, -0.5166],
    ['quanto put', quanto, 'put', 7.21522, -0.39799],
  ])("gives QuantLib's American %s", async (_, market, right, value, delta) => {
    const found = await price(
      problemOf(market, vanilla(right, 100, { exercise: 'american' })),
      lsm(2 ** 14),
    );
    near(found.price, found.stderr.price, value);
    near(found.delta[0], found.stderr.delta[0], delta);
    expect(found.stderr.price).toBeLessThan(0.04);
  });

  it('prices an American put whose drift soon outruns its vol', async () => {
    const problem = problemOf(
      { rate: 0.08, spots: [100], vols: [0.01] },
      vanilla('put', 100, { maturity: 5, exercise: 'american' }),
    );
    const found = await price(problem, lsm(2 ** 13));
    // The perpetual put of Merton (1973), with the power 2r/σ².
    near(found.price, found.stderr.price, (100 / 1601) * (1600 / 1601) ** 1600);
    expect(found.stderr.price).toBeLessThan(1e-3);
    near(found.theta, found.stderr.theta, 0);
  });

  it('bounds a note that its issuer may call from above', async () => {
    const { autocall, ...terms } = note;
    const problem = problemOf(quoted, { ...terms, issuerCall: { every: 0.25 } });
    const [found, truth] = [
      await price(problem, lsm(2 ** 17)),
      onPlainGrid(problem, { nodes: 601, steps: 100 }),
    ];
    near(found.price, found.stderr.price, truth.price);
    near(found.delta[0], found.stderr.delta[0], truth.delta / 100);
    expect(found.bounds).toMatchObject({ lower: null, upper: found.price });
    expect(found.price).toBeLessThan(onPlainGrid(problemOf(quoted, terms)).price - 0.005);
    expect(found.outlook.callProbability[0]).toBeGreaterThan(0.1);
  });
});
