import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { INDEX_SKEW, ssviSurface, ssviVol } from '../../bench/quoted-markets.ts';
import { normalCdf } from '../../src-main/math/normal.ts';
import { Random } from '../../src-main/math/random.ts';
import { price, whyUnsupported } from '../../src-main/pricing/price.ts';
import { subjectOf } from '../../src-main/pricing/sdbs/dated/model/stand-in.ts';
import { formsFor, PeriodNetworks } from '../../src-main/pricing/sdbs/dated/period-networks.ts';
import { periodsOf } from '../../src-main/pricing/sdbs/dated/periods.ts';
import { Evaluator } from '../../src-main/pricing/sdbs/evaluation/evaluator.ts';
import { parseNetwork } from '../../src-main/pricing/sdbs/network-schema.ts';
import { quote, quoteBatch } from '../../src-main/pricing/sdbs/pricer.ts';
import { PAST_LIMIT } from '../../src-main/pricing/sdbs/quote-limits.ts';
import { parseProblem } from '../../src-shared/experiment/experiment-schema.ts';
import { RISK_FACTORS } from '../../src-shared/finance/risk-factors.ts';
import { afterTime } from '../../src-shared/finance/standing.ts';
import { unitProblem } from '../../src-shared/finance/unit-problem.ts';
import { expectDigits } from '../golden/support.ts';
import { two } from '../sdbs/support.ts';
import { bermudan, note } from './support.ts';

const surface = ssviSurface(INDEX_SKEW, 100, 0.02, [0.2, 0.6, 1.5]);
const skewed = { rate: 0.02, spots: [100], vols: [surface] };
/** One of everything that a market can hold. */
const rich = {
  rate: { times: [0.25, 1, 5], rates: [0.01, 0.04, 0.03] },
  creditSpread: 0.01,
  spots: [100, 90],
  vols: [surface, { times: [0.3, 0.8], vols: [0.33, 0.26] }],
  dividends: [{ yield: 0.005, cash: [0.35, 0.85].map((time) => ({ time, amount: 3 })) }, 0.02],
  quanto: [null, { rate: 0.05, fxVol: 0.12, correlation: -0.4 }],
  correlation: 0.5,
};
const SHORT = { method: 'sdbs', epochs: 600, correctionSamples: 4096 };

function expectWithin(found, error, truth, name, floor = 0) {
  const [values, errors, expected] = [found, error, truth].map((it) => [it].flat(3));
  expected.forEach((value, k) =>
    expect(Math.abs(values[k] - value), `${name} ${k}`).toBeLessThanOrEqual(4 * errors[k] + floor),
  );
}

const CONTRACTS = {
  spread: [bermudan({ type: 'basket', weights: [1, -0.5], strike: 55, right: 'put' }, rich)],
  geometric: [bermudan({ type: 'geometric', weights: [0.6, 0.4], strike: 95 }, rich)],
  'worst-of put': [bermudan({ type: 'worst-of', strike: 90, right: 'put' }, rich)],
  note: [note({ knockInObserved: 'observations' }, rich)],
  'note in a family': [note({}, rich), { ranges: { spot: 0, vol: 0.2, correlation: 0 } }],
  "European in the paper's form": [
    parseProblem({ market: rich, option: { type: 'best-of', strike: 100, maturity: 1 } }),
    { form: 'model-standardized' },
  ],
};

// The correction holds for any weights only if these jets are the true derivatives.
test.each(Object.entries(CONTRACTS))(
  'G of a %s is the generator of the model',
  (_, [terms, more]) => {
    const subject = { ...subjectOf(unitProblem(terms)), ...more };
    const architecture = { sizes: [formsFor(subject).inputCount, 6, 1], activation: 'tanh' };
    const centre = new PeriodNetworks(subject, architecture);
    const { vols, correlation } = subject.problem.market;
    const networks = subject.ranges
      ? centre.inMarket({ vols: vols.with(1, 1.15 * vols[1]), correlation })
      : centre;
    const evaluator = new Evaluator(architecture, 1);
    const random = new Random(4);
    networks.numbers.forEach((_, k) => (networks.numbers[k] = 0.3 * random.normal()));
    const { assets } = networks.model.model;
    const h = 2e-5;
    for (const { index, start, end } of networks.periods) {
      const time = start + 0.563 * (end - start);
      const point = assets.map(() => 0.1 * random.normal() - 0.05);
      const jets = (frame, later, move) =>
        networks.jets(evaluator, index, frame, 1, (_, x) => {
          x.set(point.map((entry, i) => entry + move(i)));
          networks.writeState(x, { missedCoupons: 1, knockedIn: false });
          return time + later;
        });
      const value = (later, move) => jets(networks.valueFrame, later, move)[0];
      const local = assets.map(({ diffusion }, i) => diffusion.vol(time, point[i]));
      const drift = local.map((vol, i) => -(vol / 2 + assets[i].quantoDrift) * vol);
      const { directions, loadings } = networks.frame;
      let generator = (value(h, (i) => h * drift[i]) - value(-h, (i) => -h * drift[i])) / (2 * h);
      for (let j = 0; j < directions; j++) {
        const [up, here, down] = [5 * h, 0, -5 * h].map((step) =>
          value(0, (i) => step * local[i] * loadings[i * directions + j]),
        );
        generator += (up - 2 * here + down) / (50 * h * h);
      }
      const found = jets(networks.frame, 0, () => 0).at(-1);
      expect(Math.abs(found - generator)).toBeLessThan(5e-5 * networks.forms.unit);
    }
    evaluator.dispose();
  },
);

test.each(['tuned', 'paper'])(
  "a vanilla by the %s recipe has its surface's price",
  async (recipe) => {
    const [strike, maturity] = [85, 0.6];
    const option = { type: 'basket', weights: [1], strike, maturity, right: 'put' };
    const paper = { epochs: 150, timeSteps: 20, standardize: true, hidden: [12, 12] };
    const { valuation, network } = await price({
      problem: parseProblem({ market: skewed, option }),
      settings: { ...SHORT, recipe, ...(recipe === 'paper' && paper) },
      measures: ['vega', 'stickyStrikeDelta'],
    });
    const x = Math.log(strike / 100) - 0.02 * maturity;
    const deviation = ssviVol(INDEX_SKEW, x, maturity) * Math.sqrt(maturity);
    const d1 = deviation / 2 - x / deviation;
    const black = {
      price: 100 * (Math.exp(x) * normalCdf(deviation - d1) - normalCdf(-d1)),
      stickyStrikeDelta: -normalCdf(-d1),
      vega: 100 * Math.sqrt(maturity / (2 * Math.PI)) * Math.exp((-d1 * d1) / 2),
    };
    const { corrected } = valuation;
    // The fit itself misses by up to a basis point of vol.
    for (const [name, truth] of Object.entries(black))
      expectWithin(corrected[name], corrected.stderr[name], truth, name, 2e-3 * Math.abs(truth));
    expect(corrected.stderr.price).toBeLessThan(recipe === 'paper' ? 0.1 : 0.005);
    expect(valuation.bounds).toBeUndefined();
    const again = quote(parseNetwork(JSON.parse(JSON.stringify(network))), { spots: [100] });
    expect(again.price).toBeCloseTo(valuation.price, recipe === 'paper' ? 3 : 10);
    expect(again).not.toHaveProperty('exercise');
  },
);

describe('a note on a market with everything', () => {
  const problem = note({ notional: 100, paymentTimes: [0.52, 1.02, 1.53] }, rich);
  const measures = ['vega', 'rho', 'dividendRho', 'correlationRisk', 'creditRho'];
  const grid = async (at) =>
    (await price({ problem: at, settings: { method: 'fdm' }, measures })).valuation;
  let valuation, file;
  beforeAll(async () => {
    const priced = await price({ problem, settings: { ...SHORT, epochs: 900 }, measures });
    [valuation, file] = [priced.valuation, JSON.stringify(priced.network)];
  });

  function expectGrid({ corrected }, truth, names) {
    for (const name of names) {
      const size = Math.max(...[truth[name]].flat(2).map(Math.abs));
      const floor = (name === 'price' ? 1e-4 : 5e-3) * size;
      expectWithin(corrected[name], corrected.stderr[name], truth[name], name, floor);
    }
  }

  test("has the grid's price and risk", async () => {
    expectGrid(valuation, await grid(problem), ['price', 'delta', 'gamma', 'theta', ...measures]);
    expect(valuation.corrected.stderr.price).toBeLessThan(0.03);
    expect(valuation.outlook.expectedLife).toBeGreaterThan(1);
  });

  test('is quoted from its file alone, later and in another state', async () => {
    const network = parseNetwork(JSON.parse(file));
    expect(network.version).toBe(3);
    expect(quote(network, { spots: [100, 90] }).delta).toEqual(valuation.delta);
    const at = { spots: [88, 84], time: 0.7, state: { missedCoupons: 1, knockedIn: false } };
    const later = afterTime(problem, at.time, at.state);
    const market = RISK_FACTORS.spot.moved(later.market, (_, i) => at.spots[i]);
    const truth = await grid({ ...later, market });
    const answer = quote(network, { ...at, errorBar: true, measures, effort: 0.15 });
    expectGrid(answer, truth, ['price', 'delta', 'gamma', 'theta', ...measures]);
    expect(Math.abs(answer.price - truth.price)).toBeLessThan(0.5);
  });

  test("gives Δ and Θ that are its own price's slopes", () => {
    const network = parseNetwork(JSON.parse(file));
    const h = 1e-5;
    const {
      price: prices,
      delta,
      theta,
    } = quoteBatch(network, {
      spots: [0, h, -h, 0, 0].map((move) => [95 + move, 92]),
      times: [0, 0, 0, h, -h].map((move) => 0.27 + move),
      allGreeks: true,
    });
    expect(delta[0][0]).toBeCloseTo((prices[1] - prices[2]) / (2 * h), 6);
    expect(theta[0]).toBeCloseTo((prices[3] - prices[4]) / (2 * h), 4);
  });

  test('refuses spots below its dividends, and a file without its fit', () => {
    const stored = JSON.parse(file);
    expect(() => quote(parseNetwork(stored), { spots: [5, 90] })).toThrow(/cash dividends/);
    const model = { ...stored.model, localVols: [null, null] };
    expect(() => parseNetwork({ ...stored, model })).toThrow(/model\.localVols/);
    expect(() => parseNetwork({ ...stored, model: undefined })).toThrow(/model: is required/);
  });

  test('never passes a no-arbitrage limit in silence', () => {
    const stored = JSON.parse(file);
    const spoilt = parseNetwork({ ...stored, models: [stored.models[0].map((it) => 40 * it)] });
    const spots = Array.from({ length: 60 }, (_, k) => [60 + k, 110 - k]);
    const { price: prices, outside } = quoteBatch(spoilt, { spots, times: [0.2] });
    const wrong = [...prices.keys()].filter((p) => prices[p] < 0 || prices[p] > 112);
    expect(wrong.length).toBeGreaterThan(0);
    for (const p of wrong) expect(outside[p]).toBe(true);
    expect(quote(spoilt, { spots: spots[wrong[0]], time: 0.2 }).warnings).toContain(PAST_LIMIT);
  });
});

test.each([
  [
    'a Bermudan under a skew',
    bermudan(
      { type: 'basket', weights: [1], strike: 105, right: 'put' },
      { ...skewed, rate: 0.06 },
    ),
  ],
  ["an issuer's call", note({ autocall: undefined, issuerCall: true }, two)],
])("the bounds of %s hold the grid's price", async (_, problem) => {
  const { bounds } = (await price({ problem, settings: SHORT })).valuation;
  const truth = (await price({ problem, settings: { method: 'fdm' } })).valuation;
  expect(bounds.lower).toBeLessThanOrEqual(bounds.upper);
  expect(bounds.lower - 4 * bounds.lowerStderr - truth.accuracy.price).toBeLessThan(truth.price);
  expect(bounds.upper + 4 * bounds.upperStderr + truth.accuracy.price).toBeGreaterThan(truth.price);
  expect(bounds.upper - bounds.lower).toBeLessThan(1e-3 * truth.price);
});

test.each([
  ['call', [0.35 - 4e-9, 0.85 - 4e-9]],
  ['put', [0.35, 0.85]],
])('an American %s may be exercised on its side of each ex-date', (right, expected) => {
  const option = { type: 'best-of', strike: 100, right, maturity: 1, exercise: 'american' };
  const subject = subjectOf(parseProblem({ market: rich, option }));
  const ends = periodsOf({ ...subject, dates: 24 }).map(({ end }) => end);
  expect(ends).toEqual(expect.arrayContaining([...expected, 1]));
});

test('what the network cannot follow is refused', () => {
  const why = (problem, settings) =>
    whyUnsupported({ problem, settings: { ...SHORT, ...settings } });
  expect(why(note({ knockInObserved: 'daily' }, rich))).toMatch(/watched daily/);
  expect(why(note({}, rich), { recipe: 'paper' })).toMatch(/European options alone/);
});

const pinned = JSON.parse(readFileSync(new URL('model-weights.json', import.meta.url), 'utf8'));
test.each(pinned.networks)(
  'stored weights of a $name keep their meaning',
  ({ file, request, answer }) => {
    expectDigits(quote(parseNetwork(file), request), answer, 1e-9, 1e-2);
  },
);
