import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { skewedMarket } from '../../bench/quoted-markets.ts';
import { Random } from '../../src-main/math/random.ts';
import { deviation, mean } from '../../src-main/pricing/statistics.ts';
import { revaluation, valueAtRisk } from '../../src-main/risk/scenario-risk.ts';
import {
  fileScenarios,
  historicalScenarios,
  ladderScenarios,
} from '../../src-main/risk/scenario-sources.ts';
import { ScenarioPricer } from '../../src-main/scenarios/pricer.ts';
import { tailErrors, tailOf } from '../../src-shared/finance/value-at-risk.ts';
import { call, here, marked, market, note } from './support.ts';

async function inScenarios(run, csv: string, options = {}) {
  const portfolio = run.portfolio();
  const { set, warnings } = await fileScenarios(portfolio, Buffer.from(csv));
  const report = await revaluation(portfolio, set, options, here);
  return { ...report, warnings: [...warnings, ...report.warnings] };
}
const valueOf = async (written) => {
  const { results } = await marked(written);
  return results.reduce(
    (sum, { price }, t) => sum + price * (written.trades?.[t].quantity ?? 1),
    0,
  );
};

const trades = [
  { label: 'call', assets: ['B'], quantity: 10, option: call(50) },
  {
    label: 'swap',
    assets: ['C', 'A'],
    quantity: -1,
    option: { type: 'exchange', weights: [1, -2], maturity: '2028-01-04' },
  },
];
const book = await marked({ market, trades });

test.each([
  ['return A\n-10%', { spots: [90, 50, 200] }],
  ['name,return A\nfall,-10%\nTotal,-10%\nThe end,', { spots: [90, 50, 200] }],
  ['return,C return\n0.1,-0.5', { spots: [110, 55, 100] }],
  ['spot B,return B\n40,10%', { spots: [100, 44, 200] }],
  ['vol shift,vol B\n2%,0.4', { vols: [0.22, 0.42, 0.27] }],
  ['rate shift (bp),dividend shift 3\n25,-50bp', { rate: 0.0325, dividends: [0.01, 0, 0.015] }],
  ['correlation shift\n-0.2', { correlation: 0.3 }],
  [
    'correlation shift A C\n0.1',
    {
      correlation: [
        [1, 0.5, 0.6],
        [0.5, 1, 0.5],
        [0.6, 0.5, 1],
      ],
    },
  ],
  ['time\n2027-03-01', { date: '2027-03-01' }],
])('%j gains what a new run in that market does', async (csv, change) => {
  const gain =
    (await valueOf({ market: { ...market, ...change }, trades })) -
    (await valueOf({ market, trades }));
  expect((await inScenarios(book, csv)).pnl).toEqual([expect.closeTo(gain, 9)]);
});

test.each([
  ['return A\n-10', /line 2: return A: must be above -100%.*Did you mean -10%/],
  ['vol shift\n2', /line 2: vol shift: .*Did you mean 2%/],
  ['return D\n0.1', /"return D" is not understood/],
  ['spot shift\n0.1', /a change as "return 1"/],
  ['correlation\n0\n1.5', /line 3: correlation: must lie between/],
  ['time\n2026-01-01', /line 2: time: must be from today/],
  ['strike\n1', /one trade/],
])('it refuses %j', async (csv, message) => {
  await expect(inScenarios(book, csv)).rejects.toThrow(message);
});

test('on common paths a small move gains what Δ says, and an offsetting trade cancels', async () => {
  const skewed = skewedMarket(1);
  const option = { ...call(100), maturity: 0.5 };
  const methods = [{ method: 'mc', paths: 2 ** 14 }];
  const run = await marked({ market: skewed, option, measures: ['stickyStrikeDelta'], methods });
  const { delta, stickyStrikeDelta } = run.results[0];
  for (const [smile, [slope]] of [
    ['local-vol', delta],
    ['sticky-strike', stickyStrikeDelta],
  ]) {
    const { pnl } = await inScenarios(run, 'return\n0.5%\n0\n-0.5%', { smile, paths: 2 ** 14 });
    expect([pnl[1], pnl[0] - pnl[2]]).toEqual([0, expect.closeTo(slope, 2)]);
  }
  expect(Math.abs(delta[0] - stickyStrikeDelta[0])).toBeGreaterThan(0.05);
  const flat = await marked({
    market: skewed,
    option,
    trades: [{ quantity: 1 }, { quantity: -1 }],
    methods,
  });
  expect((await inScenarios(flat, 'return\n-30%', { paths: 512 })).pnl).toEqual([0]);
});

// The right prices are Black-Scholes formulas for the last period, in the state that the date leaves.
const nearKnockIn = {
  market: { date: '2027-05-13', rate: 0.03, spots: [72], vols: [0.3] },
  option: note([100], {
    maturity: '2027-11-15',
    observations: { times: ['2027-05-14', '2027-11-15'] },
    coupon: 0.03,
    couponBarrier: 0.7,
    memory: false,
    autocall: undefined,
  }),
};
const AFTER_THE_DATE = [0.68984, 0.70517, 0.8305];
const TOMORROW = 'spot 1,time\n68,1D\n69.5,1D\n73,1D';

test("a scenario's spots decide its date, and its P&L counts what is paid", async () => {
  const run = await marked(nearKnockIn);
  const { pnl } = await inScenarios(run, TOMORROW);
  const values = pnl.map((gain) => gain + run.results[0].price);
  expect(values).toEqual(
    [0, 0, 0.03].map((coupon, k) => expect.closeTo(AFTER_THE_DATE[k] + coupon, 3)),
  );

  const put = await marked({
    market: { rate: 0.04, spots: [52], vols: [0.32] },
    option: { type: 'basket', right: 'put', strike: 50, maturity: 0.01 },
  });
  const expired = await inScenarios(put, 'spot 1,time\n49.2,0.01\n52,0.01\n49.2,1');
  expect(expired.pnl.map((gain) => gain + put.results[0].price)).toEqual(
    [0.8, 0, 0.8].map((it) => expect.closeTo(it, 12)),
  );
});

test("an option that expires today is decided by today's spots, once time passes", async () => {
  const run = await marked({ market, trades: [{ assets: ['A'], option: call(90, market.date) }] });
  expect((await inScenarios(run, 'return,time\n-30%,\n-30%,1D')).pnl).toEqual([-10, 0]);
});

test('of cases on different markets it takes the first, and says so', async () => {
  const run = await marked({
    market: { rate: 0, spots: [1], vols: [0.2] },
    option: { ...call(0), maturity: 1 },
    sweep: { parameter: 'spot', values: [50, 70] },
  });
  const { pnl, warnings } = await inScenarios(run, 'return\n10%');
  expect([pnl, warnings]).toEqual([[expect.closeTo(5, 9)], [expect.stringContaining('--case')]]);
});

test('a stored network answers where it can, by the same rule', async () => {
  const methods = [
    { method: 'sdbs', epochs: 300, batch: 64, hidden: [8, 8], correctionSamples: 0 },
  ];
  const run = await marked({ ...nearKnockIn, methods });
  const pricer = new ScenarioPricer(run.portfolio().positions[0].network);
  const scenarios = [68, 69.5, 73].map((spot) => ({ spots: [spot], time: 1 / 365 }));
  const prices = pricer.quoteMany(scenarios).map(({ price }) => price);
  expect(prices).toEqual(AFTER_THE_DATE.map((it) => expect.closeTo(it, 2)));
  expect(pricer.quote(scenarios[0]).price).toBeCloseTo(prices[0], 6);
  expect(pricer.quoteOne({ spots: [60], time: 186 / 365 }).price).toBeCloseTo(0.6, 12);

  const { pnl, trades } = await inScenarios(run, TOMORROW);
  expect([pnl[1] - pnl[0], trades[0].valuedBy]).toEqual([
    expect.closeTo(prices[1] - prices[0], 9),
    ['network'],
  ]);
  expect(
    (await inScenarios(run, 'vol shift\n5%', { paths: 512 })).trades[0].valuedBy,
  ).not.toContain('network');
});

const HISTORY =
  'Date,C,B,A\n2027-01-08,180,66,90\n2027-01-07,200,55,100\n2027-01-06,200,50,100\n2027-01-05,100,50,80';

test("a history's returns are scenarios, oldest first, and its levels get a warning", async () => {
  const files = [{ name: 'prices.csv', bytes: Buffer.from(HISTORY) }];
  const { set, names, warnings } = await historicalScenarios(book.portfolio(), files);
  expect(names).toEqual(['2027-01-06', '2027-01-07', '2027-01-08']);
  expect(set.rows).toEqual(
    [
      [0.25, 0, 1],
      [0, 0.1, 0],
      [-0.1, 0.2, -0.1],
    ].map((row) => row.map((it) => expect.closeTo(it, 12))),
  );
  expect(warnings.join()).toContain('halves or doubles at 2027-01-06');
  expect((await historicalScenarios(book.portfolio(), files, 3)).set.rows[0][1]).toBeCloseTo(
    0.32,
    12,
  );
  await expect(historicalScenarios(book.portfolio(), files, 4)).rejects.toThrow('horizon');
  expect((await inScenarios(book, HISTORY)).warnings.join()).toContain('--history');
  expect((await inScenarios(book, 'A\n90\n100\n110')).warnings).toEqual([]);

  const report = await valueAtRisk(book.portfolio(), set, { level: 0.5 }, here);
  const [worst, next] = report.pnl.toSorted((a, b) => a - b);
  expect(report).toMatchObject({
    var: -next,
    expectedShortfall: expect.closeTo(-(worst + next / 2) / 1.5, 12),
  });
  for (const key of ['var', 'expectedShortfall'])
    expect(report.trades[0][key] + report.trades[1][key]).toBeCloseTo(report[key], 12);
});

test('a ladder goes through its first axis for each move of the second', () => {
  const { set, axes } = ladderScenarios(book.portfolio(), [
    { heading: 'return B' },
    { heading: 'time', moves: [0, 1] },
  ]);
  expect(axes[0].labels.join()).toBe('-20%,-15%,-10%,-5%,0%,+5%,+10%,+15%,+20%');
  expect([set.rows.length, set.rows[10], set.columns[0].assets]).toEqual([18, [-0.15, 1], [1]]);
});

test('the shortfall is at least the VaR, and at most the worst loss', async () => {
  const gains = fc.array(fc.double({ min: -1e6, max: 1e6, noNaN: true }), {
    minLength: 1,
    maxLength: 300,
  });
  const property = fc.property(gains, fc.constantFrom(0.5, 0.9, 0.99), (pnl, level) => {
    const losses = tailOf(pnl, level).lossesOf(pnl);
    expect(losses.expectedShortfall).toBeGreaterThanOrEqual(losses.var - 1e-6);
    expect(losses.expectedShortfall).toBeLessThanOrEqual(-Math.min(...pnl) + 1e-6);
    expect(Object.values(tailErrors(pnl, level)).every((error) => error >= 0)).toBe(true);
  });
  await fc.assert(property, { seed: 1 });
});

test.each([
  [250, 0.99],
  [1000, 0.95],
])('the stated errors of %d scenarios at %d are their scatter', (count, level) => {
  const random = new Random(1);
  const samples = Array.from({ length: 300 }, () =>
    Array.from({ length: count }, () => random.normal()),
  );
  for (const key of ['var', 'expectedShortfall']) {
    const scatter = deviation(samples.map((pnl) => tailOf(pnl, level).lossesOf(pnl)[key]));
    const ratio = mean(samples.map((pnl) => tailErrors(pnl, level)[key])) / scatter;
    expect(Math.abs(Math.log(ratio)), key).toBeLessThan(0.2);
  }
});
