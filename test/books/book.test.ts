import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { skewedMarket } from '../../bench/quoted-markets.ts';
import {
  bookTables,
  markedBooks,
  totalsTables,
  tradesTable,
} from '../../src-shared/api/book-tables.ts';
import { totalsOf } from '../../src-shared/experiment/book-totals.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { planTasks } from '../../src-shared/experiment/plan.ts';
import { call, marked, market, note } from './support.ts';

const spread = (weights) => ({ type: 'basket', weights, strike: 0, maturity: 1 });
const totals = (run) => totalsOf(run.experiment, run.results);

test('totals are in the order of the market, whatever the order of each trade', async () => {
  const held = fc.record({
    assets: fc.shuffledSubarray([0, 1, 2], { minLength: 2, maxLength: 2 }),
    quantity: fc.integer({ min: -5, max: 5 }),
  });
  const common = { market, measures: 'all', methods: [{ method: 'quadrature' }] };
  const property = fc.asyncProperty(fc.array(held, { minLength: 1, maxLength: 3 }), async (all) => {
    const trades = all.map(({ assets, quantity }) => ({
      assets: assets.map((i) => market.names[i]),
      quantity,
      option: spread([1, -0.8]),
    }));
    const [total] = totals(await marked({ ...common, trades }));
    // The same contracts on the whole market, with no weight on the third asset.
    const cases = all.map(({ assets }) => ({
      option: spread([0, 1, 2].map((i) => [1, -0.8][assets.indexOf(i)] ?? 0)),
    }));
    const { results } = await marked({ ...common, cases });
    for (const key of [
      'price',
      'delta',
      'gamma',
      'theta',
      'vega',
      'rho',
      'crossGamma',
      'correlationRisk',
    ]) {
      [total[key]].flat(2).forEach((value, k) => {
        const sum = all.reduce(
          (sum, { quantity }, t) => sum + quantity * [results[t][key]].flat(2)[k],
          0,
        );
        expect(value, key).toBeCloseTo(sum, 4);
      });
    }
  });
  await fc.assert(property, { numRuns: 6, seed: 1 });
});

test('a trade that cannot be priced is named, and errors add in squares', async () => {
  const run = await marked({
    market,
    trades: [
      { label: 'call', assets: ['B'], quantity: 3, option: call(50) },
      { label: 'note', assets: ['c', 1], quantity: -4, option: note([200, 100]) },
    ],
    methods: [{ method: 'exact' }, { method: 'mc', paths: 512 }],
  });
  const [exact, mc] = totals(run);
  expect(exact).toMatchObject({ missing: ['note'], price: 3 * run.results[0].price });
  expect(exact.warnings.join()).toMatch(/Left out: note.*cannot price/);
  expect(mc.missing).toEqual([]);
  run.results[3].warnings = ['Too few paths.'];
  expect(totals(run)[1].warnings).toContain('note: Too few paths.');
  expect(mc.stderr.price).toBeCloseTo(
    Math.hypot(3 * run.results[1].stderr.price, 4 * run.results[3].stderr.price),
    12,
  );
  expect(JSON.stringify(bookTables(run))).toContain('left out');
  expect(totalsOf(run.experiment, [run.results[2]])[0]).toMatchObject({
    price: null,
    delta: [null, null, null],
  });
});

test('every total opens into trades that add up to it, with and without surfaces', async () => {
  const skewed = skewedMarket(2);
  const run = await marked({
    market: { ...skewed, vols: [0.3, skewed.vols![1]] },
    trades: [
      { assets: [1], quantity: 2, option: { ...call(100), maturity: 0.5 } },
      {
        assets: [2, 1],
        quantity: -1,
        option: { type: 'worst-of', right: 'put', strike: 100, maturity: 0.5 },
      },
    ],
    measures: 'all',
    methods: [{ method: 'mc', paths: 512 }],
  });
  const [book] = markedBooks(run);
  const { vega, vegaMap } = book.total;
  vegaMap!.forEach((own, i) =>
    expect([own].flat(2).reduce((a, b) => a! + b!, 0)).toBeCloseTo(vega![i]!, 6),
  );
  for (const { table, entries } of totalsTables(book)) {
    entries.forEach((row, r) =>
      row.forEach((entry, c) => {
        const sum = tradesTable(book, entry).rows.reduce(
          (all, { cells }) => all + cells[1].value!,
          0,
        );
        expect(sum).toBeCloseTo(table.rows[r].cells[c].value!, 9);
      }),
    );
  }
});

test('a market may have 200 assets, and one history may serve every trade', () => {
  const spots = Array.from({ length: 200 }, (_, i) => 100 + i);
  const experiment = parseExperiment({
    market: { date: '2027-05-03', rate: 0.03, spots, vols: spots.map(() => 0.2), correlation: 0.3 },
    option: {
      start: '2027-01-04',
      history: { dates: ['2027-01-04', '2027-04-05'], levels: [spots, spots.with(199, 1)] },
    },
    trades: [
      [200, 1],
      [2, 1],
    ].map((assets) => ({ assets, option: { ...note([]), fixings: 'start' } })),
    methods: [{ method: 'mc' }],
  });
  const [low, called] = planTasks(experiment).map(({ problem }) => problem.option);
  expect(low).toMatchObject({ fixings: [299, 100], knockedIn: true, missedCoupons: 1 });
  expect(called.standing?.ended).toBe('called');
  expect(parseExperiment(JSON.parse(JSON.stringify(experiment)))).toEqual(experiment);
});

const one = { label: 'X', assets: ['A'], option: call(100) };

test.each([
  [
    { trades: [{ ...one, assets: ['D'] }] },
    /trades\[0\].assets\[0\]: "D" is not in the market.*trade "X"/,
  ],
  [{ trades: [{ ...one, assets: ['A', 1] }] }, /assets\[1\]: 1 is listed twice/],
  [{ trades: [one, one] }, /trades\[1\].label: is used twice/],
  [{ trades: [{ ...one, assets: ['A', 'B'] }] }, /trades\[0\].option.weights: is required/],
  [{ trades: [{ ...one, option: { ...call(1), coupon: 0.1 } }] }, /option.coupon: does not apply/],
  [{ trades: [one], cases: [{}] }, /cases: cannot go with trades/],
  [{ trades: [one], sweep: { parameter: 'spot', values: [1] } }, /sweep: .*sdbs risk/],
  [
    { trades: [one], market: { ...market, names: ['A', 'A', 'C'] } },
    /names\[1\]: "A" is used twice/,
  ],
  [{ trades: Array(10_001).fill(one) }, /limit is 10000/],
])('it refuses a faulty book (%#)', (fields, message) => {
  expect(() => parseExperiment({ market, methods: [{ method: 'auto' }], ...fields })).toThrow(
    message,
  );
});
