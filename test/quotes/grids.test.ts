import { expect, test } from 'vitest';
import { textOf } from '../../src-renderer/quotes/quote-text.ts';
import { DATE, refusal, surfaceOf } from './support.ts';

const STRIKES = [2000, 2250, 2500, 2750];
const SHARES = [0.8, 0.9, 1, 1.1];
const VOLS = [
  [0.3054, 0.258, 0.2111, 0.173],
  [0.2683, null, 0.2116, 0.1874],
  [0.2472, 0.2292, 0.2126, 0.1977],
];
const TENORS = ['13W', '1Y', '3Y'];
const DATES = ['05 Apr 2027', '04 Jan 2028', '04 Jan 2030'];
const DAYS = [91, 365, 1096];
const YEARS = DAYS.map((days) => days / 365);
const CARRY = { date: DATE, rate: 0.03, yield: 0.01 };
const KNOWN = { ...CARRY, spot: 2500 };

const percent =
  (sign = '') =>
  (value) =>
    value === null ? '' : `${+(100 * value).toFixed(4)}${sign}`;
const grid = (corner, across, down, shown = (vol) => vol ?? '') => [
  [corner, ...across],
  ...down.map((time, k) => [time, ...VOLS[k].map(shown)]),
];
const turned = (rows) => rows[0].map((_, c) => rows.map((row) => row[c]));
const forwards = YEARS.map((years) => 2500 * Math.exp(0.02 * years));

const LAYOUTS = {
  'tenors down, in percent': [grid('Maturity', STRIKES, TENORS, percent()), KNOWN],
  'dates across, with signs': [turned(grid('Strike', STRIKES, DATES, percent('%'))), KNOWN],
  'years down': [grid('', STRIKES, YEARS), KNOWN],
  'years across': [turned(grid('', STRIKES, YEARS)), KNOWN],
  days: [grid('Days', STRIKES, DAYS), KNOWN],
  'moneyness with signs': [grid('', SHARES.map(percent('%')), TENORS), KNOWN],
  'moneyness as bare percentages': [grid('Tenor', [80, 90, 'ATM', 110], TENORS), KNOWN],
  'moneyness as fractions, down the side': [turned(grid('K/S', SHARES, YEARS)), KNOWN],
  'distance from the money': [grid('', ['-20%', '-10%', 'ATM', '+10%'], TENORS), KNOWN],
  'titles that hold the spot and the date': [
    [
      'Example index implied vols',
      'As of,4 Jan 2027',
      'Spot:,"2,500.00",Rate,3%,Dividend yield: 1%',
      '',
      ...grid('Expiry', STRIKES, DATES),
      'Source: invented',
    ],
  ],
  'an index column': [
    grid('Expiry', STRIKES, TENORS).map((row, r) => [r ? r - 1 : '', ...row]),
    KNOWN,
  ],
  'expiries on the right': [grid('Expiry', STRIKES, DATES).map((row) => row.toReversed()), KNOWN],
  'a grid for each of two days': [
    [
      ['Date', 'Tenor', ...STRIKES],
      ...['2026-12-31', DATE].flatMap((date, k) =>
        grid('', STRIKES, TENORS, (vol) => (vol ? vol * (2 - k) : ''))
          .slice(1)
          .map((row) => [date, ...row]),
      ),
    ],
    { ...KNOWN, date: undefined },
  ],
  'a header with no corner': [[STRIKES, ...grid('', STRIKES, TENORS).slice(1)], KNOWN],
  'forwards, and strikes under the moneyness': [
    [
      ['Expiry', 'Exp Date', 'ImpFwd', ...SHARES.map(percent('%'))],
      ['', '', '', ...STRIKES],
      ...VOLS.map((row, k) => [TENORS[k], DATES[k], forwards[k].toFixed(4), ...row.map(percent())]),
    ],
    { date: DATE },
  ],
  'decimal commas': [
    grid('Laufzeit', ['2.000', '2.250', '2.500', '2.750'], TENORS, (vol) =>
      percent()(vol).replace('.', ','),
    ).map((row) => row.join(';')),
    KNOWN,
  ],
  'a paste with spaces': [
    grid('T', STRIKES, TENORS, (vol) => vol ?? '-').map((row) => row.join('  ')),
    KNOWN,
  ],
  'a row for each vol': [
    [
      'expiry,strike,vol',
      ...VOLS.flatMap((row, k) => row.map((vol, c) => [DATES[k], STRIKES[c], vol ?? ''])),
    ],
    KNOWN,
  ],
  'a row for each vol, by moneyness': [
    [
      'tenor,moneyness,iv',
      ...VOLS.flatMap((row, k) => row.map((vol, c) => [TENORS[k], SHARES[c], percent()(vol)])),
    ],
    KNOWN,
  ],
  "the dialog's own text": [textOf({ times: YEARS, strikes: STRIKES, vols: VOLS }, 'vols'), KNOWN],
};

test.each(Object.entries(LAYOUTS))('reads %s', async (_, [lines, options]) => {
  const { spot, date, vols, view, fit } = await surfaceOf(lines, options);
  expect([spot, date, vols.vols]).toEqual([2500, DATE, VOLS]);
  expect(view.smiles.map(({ time }) => time)).toEqual(YEARS);
  expect(view.smiles[0].strikes).toEqual(STRIKES.map((strike) => expect.closeTo(strike, 6)));
  expect(view.smiles.map(({ forward }) => forward)).toEqual(
    forwards.map((it) => expect.closeTo(it, 3)),
  );
  expect(fit.worst).toBeLessThan(1e-4);
});

test('puts forward moneyness at each forward', async () => {
  const { view } = await surfaceOf(grid('K/F', SHARES, TENORS), KNOWN);
  expect(view.smiles[2].strikes[2]).toBeCloseTo(forwards[2], 5);
});

test.each([
  [['Tenor,ATM vol', '6M,21', '2Y,22.5']],
  [['6M,0.21', '2Y,0.225']],
  [['6M,2Y', '21%,22.5%']],
  [['Tenor,ATM', '6M,21', '2Y,22.5']],
])('reads the term vols %j', async (lines) =>
  expect((await surfaceOf(lines)).vols).toEqual({ times: ['6M', '2Y'], vols: [0.21, 0.225] }),
);

test.each([
  ['--spot', grid('', STRIKES, TENORS), CARRY],
  ['--spot', grid('', STRIKES, TENORS), { ...CARRY, spot: 100 }],
  ['--axis', grid('', [80, 90, 100, 110], TENORS), CARRY],
  ['--unit', [',2400,2500', '1Y,3.1,2.9'], KNOWN],
  ['--time-unit', grid('', STRIKES, [3, 6, 12]), KNOWN],
  ['line 3: "2O.1" is not a vol', [',2400,2500', '6M,21,20', '1Y,22,2O.1'], KNOWN],
  ['line 3: "soon" is not an expiry', [',2400,2500', '6M,21,20', 'soon,22,21'], KNOWN],
  ['line 3: 1Y has a second vol at 2400', [',2400,2500', '12M,21,20', '1Y,22,21'], KNOWN],
  ['cell B2 holds the error #REF!', [',2400,2500', '6M,#REF!,20', '1Y,22,21'], KNOWN],
  ['needs strikes along one side', grid('', STRIKES, TENORS).slice(1), KNOWN],
  ['by delta', [',25DP,ATM,25DC', '1Y,22,21,20'], KNOWN],
  ['neither a grid', ['Dear all,', 'no numbers today'], KNOWN],
])('a doubtful grid is refused with %s', async (words, lines, options) => {
  expect(await refusal(surfaceOf(lines, options))).toContain(words);
});
