import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDividendFile } from '../../src-main/quotes/curve.ts';
import { textOf } from '../../src-renderer/quotes/quote-text.ts';
import { readCurve } from '../../src-shared/experiment/curve-terms.ts';
import { readTime } from '../../src-shared/experiment/times.ts';
import { accrual } from '../../src-shared/finance/curves.ts';
import { curveOf, DATE, fileOf, refusal } from './support.ts';

const TIMES = [91 / 365, 1, 1826 / 365];
const RATES = [0.03125, 0.034, 0.0375];
const discounts = TIMES.map((time, k) => Math.exp(-RATES[k] * time));
const zeroCurve = ({ rate }) => readCurve(rate, { field: 'rate', date: DATE });
const under = (header, times, values) => [header, ...times.map((time, k) => [time, values[k]])];
const TENORS = ['13W', '1Y', '5Y'];

test.each(
  Object.entries({
    'Pillar;Rate': ['Pillar;Rate', '13W;3,125', '1Y;3,400', '5Y;3,750'],
    fractions: under('years,zero', TIMES, RATES),
    'no headings, in any order': ['5Y,3.75%', '13W,3.125%', '1Y,3.4%'],
    'basis points': under('Tenor,Spread (bp)', TENORS, [312.5, 340, 375]),
    'discount factors headed Price': under(
      'Date,Price',
      [DATE, '2027-04-05', '2028-01-04', '2032-01-04'],
      [1, ...discounts],
    ),
    'discount factors with no heading': under([], TENORS, discounts),
    'prices for 100': under(
      'Maturity,Price',
      TENORS,
      discounts.map((it) => 100 * it),
    ),
    'annual compounding': under('Tenor,Zero rate (annual)', TENORS, RATES.map(Math.expm1)),
    'the zero rates among other columns': [
      'Tenor,Days,Forward rate,Zero rate',
      '13W,91,1,3.125',
      '1Y,365,1,3.4',
      '5Y,1826,1,3.75',
    ],
    'days, of two dates': [
      'date,days,rate',
      '20261231,91,9',
      '20261231,365,9',
      '20270104,91,3.125',
      '20270104,365,3.4',
      '20270104,1826,3.75',
    ],
    'years across': [
      ['Date', ...TIMES],
      [DATE, ...RATES],
    ],
    'tenors across': [TENORS, RATES],
    "the dialog's own text": textOf({ times: TIMES, rates: RATES }, 'curve'),
  }),
)('reads %s', async (_, lines) => {
  const close = (values) => values.map((value) => expect.closeTo(value, 9));
  expect(zeroCurve(await curveOf(lines, { date: DATE }))).toEqual({
    times: close(TIMES),
    rates: close(RATES),
  });
});

test('discount factors count from the day on which they are 1', async () => {
  const { rate, warnings } = await curveOf(['Date,Price', '2021-03-01,1.000', '2022-03-01,0.97']);
  expect([rate.rates, warnings]).toEqual([[expect.closeTo(-Math.log(0.97), 9)], []]);
});

test('says which unit it took for rates under 1', async () => {
  const lines = ['date,days,rate', '20270104,7,0.11', '20270104,365,0.14'];
  const { rate, warnings } = await curveOf(lines);
  expect(rate.rates).toEqual([0.0011, 0.0014]);
  expect(warnings.join()).toMatch(/0.14 was read as 0.14%.*--unit/);
  expect((await curveOf(lines, { unit: 'fraction' })).rate.rates).toEqual([0.11, 0.14]);
});

test("the Treasury's par bonds of the newest date are worth par on their curve", async () => {
  const steps = fc.array(fc.double({ min: -0.3, max: 0.5, noNaN: true }), {
    minLength: 4,
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(
      fc.double({ min: 0.5, max: 8, noNaN: true }),
      steps,
      async (level, changes) => {
        const yields = changes.map((change) => +(level += change).toFixed(2));
        const lines = [
          'Date,"1.5 Month","1 Yr","2 Yr","10 Yr","30 Yr"',
          ['01/04/2027', 1, ...yields],
          '01/03/2027,9,9,9,9,9',
        ];
        const curve = zeroCurve(await curveOf(lines));
        [1, 2, 10, 30].forEach((years, k) => {
          const paid = Array.from({ length: 2 * years }, (_, n) =>
            Math.exp(-accrual(curve, readTime(`${6 * n + 6}M`, DATE))),
          );
          expect((yields[k] / 200) * paid.reduce((a, b) => a + b) + paid.at(-1)).toBeCloseTo(1, 8);
        });
      },
    ),
    { seed: 1, numRuns: 15 },
  );
});

test("a bill's discount rate gives its price", async () => {
  const header =
    'Date,"4 WEEKS BANK DISCOUNT","4 WEEKS COUPON EQUIVALENT","26 WEEKS BANK DISCOUNT","26 WEEKS COUPON EQUIVALENT"';
  const curve = zeroCurve(await curveOf([header, '01/04/2027,4.2,4.27,4.1,4.25']));
  expect(Math.exp(-accrual(curve, 182 / 365))).toBeCloseTo(1 - (0.041 * 182) / 360, 10);
});

test.each([
  [
    {
      cash: [
        { time: '2027-05-10', amount: 4.5 },
        { time: '1Y', amount: 5 },
      ],
    },
  ],
  [{ times: ['1Y', '3Y'], forwards: [6060, 6390] }],
  [{ times: [0.5, 2], rates: [0.01, 0.002] }],
])('dividends come back from their text: %j', async (dividends) => {
  const found = await readDividendFile(fileOf(textOf(dividends, 'dividends')), {}, { date: DATE });
  expect(found).toEqual({ dividends, warnings: [] });
});

test.each([
  ['line 3: "abc" is not a number', ['Tenor,Rate', '1Y,3', '2Y,abc']],
  ['line 2: cell B2 holds the error', ['Tenor,Rate', '1Y,#DIV/0!', '2Y,3']],
  ['line 3: 1Y has a second value', ['Tenor,Rate', '12M,3', '1Y,4']],
  ['line 3: "4" has no time', ['Tenor,Rate', '1Y,3', 'later,4']],
  ['--kind and --unit', ['Tenor,Rate', '1Y,300', '2Y,400']],
  ['forward rates', ['Tenor,Forward rate', '1Y,3', '2Y,4']],
  ['--date', ['Date,Discount', '2020-01-01,0.99', '2021-01-01,0.98']],
  ['bonds with coupons', ['Maturity,Coupon,Price', '2Y,4,101.2', '5Y,3,98']],
  ['holds no curve', ['nothing here']],
])('a doubtful curve is refused with %s', async (words, lines) => {
  expect(await refusal(curveOf(lines))).toContain(words);
});
