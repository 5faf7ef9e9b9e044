import { describe, expect, test } from 'vitest';
import { blackPrice, chainText, inventedChain, shareInside } from '../../bench/invented-chain.ts';
import { price } from '../../src-main/pricing/price.ts';
import { parseProblem } from '../../src-shared/experiment/experiment-schema.ts';
import { DATE, PAIRS, PLAN, refusal, ROWS, surfaceOf } from './support.ts';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const parts = ({ expiry }) => ({
  yy: expiry.slice(2, 4),
  month: Number(expiry.slice(5, 7)),
  dd: expiry.slice(8),
});
const named = (row, glue) =>
  [parts(row).dd, MONTHS[parts(row).month - 1], parts(row).yy].join(glue);
const compact = (date) => date.replaceAll('-', '');
const flag = ({ right }) => right[0].toUpperCase();
const occ = (row, root = 'IDX') =>
  `${root}${compact(row.expiry).slice(2)}${flag(row)}${String(1000 * row.strike).padStart(8, '0')}`;
const oldCboe = (row, exchange = '') => {
  const { yy, month, dd } = parts(row);
  const letter = String.fromCharCode(64 + month + (row.right === 'put' ? 12 : 0));
  return `${yy} ${MONTHS[month - 1]} ${row.strike}.00 (IDX${yy}${dd}${letter}${row.strike}${exchange})`;
};
const grouped = (value) =>
  value === 0 ? '-' : `"${value.toLocaleString('en', { minimumFractionDigits: 2 })}"`;
const coins = (row, value) => (value * Math.exp(PLAN.rate * row.years)) / row.forward;
const cboeSide = (row, root) => [occ(row, root), 0, 0, row.bid, row.ask, 12, 0, 40];
const cboeRow = ([call, put], root?) => [
  `Fri ${MONTHS[parts(call).month - 1]} ${parts(call).dd} 2027`,
  ...cboeSide(call, root),
  call.strike,
  ...cboeSide(put, root),
];
const CBOE_TOP = [
  'Example Index,Last: 2480,Change: -3.1',
  '"Date: January 4, 2027 at 4:15 PM EST",Bid: 2479,Ask: 2481',
  'Expiration Date,Calls,Last Sale,Net,Bid,Ask,Vol,IV,Open Int,Strike,Puts,Last Sale,Net,Bid,Ask,Vol,IV,Open Int',
];
const YEAR = PAIRS.filter(([{ years }]) => years > 0.5);

const LAYOUTS = {
  Cboe: [[...CBOE_TOP, ...PAIRS.map((pair) => cboeRow(pair))]],
  "Cboe's older form": [
    [
      'IDX (EXAMPLE INDEX),2480.00,-3.10,',
      'Jan 04 2027 @ 16:15 ET,',
      'Calls,Last Sale,Net,Bid,Ask,Vol,Open Int,Puts,Last Sale,Net,Bid,Ask,Vol,Open Int,',
      ...PAIRS.flatMap((pair) => [
        pair.flatMap((row) => [oldCboe(row, '-E'), 0, 0, 0.9 * row.bid, 1.3 * row.ask, 0, 0]),
        pair.flatMap((row) => [oldCboe(row), 0, 0, row.bid, row.ask, 5, 9]),
      ]),
    ],
  ],
  Yahoo: [
    [
      ',contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,impliedVolatility,inTheMoney',
      ...ROWS.map((row, k) => [
        k,
        occ(row),
        `${k % 3 ? '2026-12-28' : DATE} 15:01:02+00:00`,
        row.strike,
        1.2 * row.ask,
        row.bid,
        row.ask,
        1e-5,
        'False',
      ]),
    ],
  ],
  OptionMetrics: [
    [
      'secid,date,exdate,cp_flag,strike_price,best_bid,best_offer,exercise_style',
      ...['20261231', compact(DATE)].flatMap((date, k) =>
        ROWS.map((row) => [
          108105,
          date,
          compact(row.expiry),
          flag(row),
          1000 * row.strike,
          (2 - k) * row.bid,
          (2 - k) * row.ask,
          'E',
        ]),
      ),
    ],
  ],
  Deribit: [
    [
      'instrument_name,creation_timestamp,bid_price,ask_price,mark_iv,underlying_price',
      ...ROWS.map((row) => [
        `BTC-${named(row, '').toUpperCase()}-${row.strike}-${flag(row)}`,
        Date.parse(DATE) + 3e7,
        coins(row, row.bid),
        coins(row, row.ask),
        100 * row.vol,
        row.forward,
      ]),
    ],
  ],
  'coins at the spot': [
    [
      'instrument_name,bid_price,ask_price,index_price',
      ...ROWS.map((row) => [
        `ETH-${named(row, '').toUpperCase()}-${row.strike}-${flag(row)}`,
        row.bid / 2480,
        row.ask / 2480,
        2480,
      ]),
    ],
    { date: DATE, rate: 0.035 },
  ],
  NSE: [
    [
      'CALLS,,PUTS',
      ',OI,IV,LTP,BID QTY,BID,ASK,ASK QTY,STRIKE,BID QTY,BID,ASK,ASK QTY,LTP,IV,OI,',
      ...YEAR.map(([call, put]) => [
        '',
        '-',
        '-',
        '-',
        65,
        grouped(call.bid),
        grouped(call.ask),
        65,
        grouped(call.strike),
        '"2,925"',
        grouped(put.bid),
        grouped(put.ask),
        65,
        '-',
        '-',
        '"1,17,189"',
        '',
      ]),
    ],
    { date: DATE, spot: 2480 },
    'option-chain-ED-NIFTY-17-Dec-2027.csv',
  ],
  'semicolons and decimal commas': [
    [
      'Datum;Laufzeit;Strike;Call Bid;Call Ask;Put Bid;Put Ask',
      ...PAIRS.map(
        ([call, put]) =>
          `04.01.2027;${call.expiry.split('-').reverse().join('.')};` +
          [call.strike, call.bid, call.ask, put.bid, put.ask].join(';').replaceAll('.', ','),
      ),
    ],
  ],
  'puts on the left, under a banner': [
    [
      'Puts,,,,Calls',
      'Bid,Ask,Strike,DTE,Bid,Ask',
      ...PAIRS.map(([call, put]) => [
        put.bid,
        put.ask,
        put.strike,
        Math.round(365 * put.years),
        call.bid,
        call.ask,
      ]),
    ],
  ],
  'one price an option': [
    [
      'T,K,Call,Put',
      ...PAIRS.map((pair) => [
        pair[0].years,
        pair[0].strike,
        ...pair.map((row) => blackPrice(row, row.vol, PLAN.rate).toFixed(4)),
      ]),
    ],
  ],
  'a flag for calls': [
    [
      'T,K,is_call,bid,ask',
      ...ROWS.map((row) => [row.years, row.strike, row.right === 'call', row.bid, row.ask]),
    ],
  ],
  'calls alone': [
    [
      'expiry,strike,price',
      ...PAIRS.map(([row]) => [
        row.expiry,
        row.strike,
        blackPrice(row, row.vol, PLAN.rate).toFixed(4),
      ]),
    ],
    { date: DATE, spot: 2480, rate: '3.5%', yield: '1.5%' },
    'idx-calls.csv',
  ],
  'vols alone, in percent': [
    [
      'expiry,type,strike,IV,forward',
      ...ROWS.map((row) => [
        row.expiry,
        row.right,
        row.strike,
        (100 * row.vol).toFixed(2),
        row.forward,
      ]),
    ],
    { date: DATE },
  ],
};

test.each(Object.entries(LAYOUTS))('reads %s', async (_, [lines, options, name]) => {
  const { spot, view } = await surfaceOf(lines, options, name);
  expect(spot / PLAN.spot).toBeCloseTo(1, 3);
  const { time, forward, strikes, quoted } = view.smiles.at(-1);
  expect(time).toBeCloseTo(347 / 365, 9);
  expect(forward / YEAR[0][0].forward).toBeCloseTo(1, 3);
  const near = YEAR.map(([call]) => call).filter(
    ({ strike }) => Math.abs(strike / forward - 1) < 0.3,
  );
  for (const { strike, vol } of near) expect(quoted[strikes.indexOf(strike)]).toBeCloseTo(vol, 3);
});

describe('dropped quotes', () => {
  test('each has its line and cause, and with the rest they make up the file', async () => {
    const [call, put] = YEAR[8];
    const lines = [
      ...CBOE_TOP,
      cboeRow(YEAR[8].map((row) => ({ ...row, expiry: DATE }))),
      cboeRow(YEAR[8], 'IDXW'),
      cboeRow([
        { ...call, strike: 2301, bid: 0 },
        { ...put, strike: 2301, bid: put.ask + 1 },
      ]),
      cboeRow([
        { ...call, strike: 2302, ask: 'x' },
        { ...put, strike: 2302, bid: 2400, ask: 2401 },
      ]),
      ...PAIRS.map((pair) => cboeRow(pair)),
      'Data delayed 15 minutes',
    ];
    const { dropped, vols } = await surfaceOf(lines);
    expect(dropped.slice(0, 8).map(({ line, cause }) => `${line} ${cause}`)).toEqual([
      ...[
        '4 expired',
        '4 expired',
        '5 its expiry is taken from the root IDX',
        '5 its expiry is taken from the root IDX',
      ],
      ...[
        '6 no bid',
        '6 its bid is above its ask',
        '7 its quote is not a number',
        '7 no vol gives its price',
      ],
    ]);
    expect(dropped.length + vols.vols.flat().length).toBe(8 + ROWS.length);
  });

  test('stale quotes leave the others between their bids and asks', async () => {
    const plan = { ...PLAN, days: [3, 18, 74, 165, 711], strikes: 80, stale: 0.05, seed: 7 };
    const rows = inventedChain(plan);
    const { view, dropped, warnings } = await surfaceOf(chainText(rows), {
      date: DATE,
      rate: plan.rate,
    });
    expect(shareInside(rows, view, plan)).toBeGreaterThan(0.93);
    const stale = dropped.filter(({ cause }) => cause.startsWith('stale'));
    expect(stale.length).toBeGreaterThan(0);
    expect(stale.every(({ line }) => rows[line - 2].isStale)).toBe(true);
    expect(warnings.join()).not.toMatch(/cannot match/);
  });
});

test('takes early exercise out of American prices', async () => {
  const market = { date: DATE, rate: 0.05, spots: [100], vols: [0.25], dividends: [0.01] };
  const lines = ['expiry,type,strike,price'];
  for (const strike of [80, 90, 100, 110, 120]) {
    for (const right of ['call', 'put']) {
      const problem = parseProblem({
        market,
        option: { type: 'basket', strike, right, maturity: '1Y', exercise: 'american' },
      });
      const { valuation } = await price({ problem, settings: { method: 'auto' } });
      lines.push(`1Y,${right},${strike},${valuation.price}`);
    }
  }
  const read = (exercise?) => surfaceOf(lines, { date: DATE, spot: 100, rate: 0.05, exercise });
  const worst = ({ vols }) => Math.max(...vols.vols[0].map((vol) => Math.abs(vol - 0.25)));
  const [plain, american] = [await read(), await read('american')];
  expect(plain.warnings.join()).toMatch(/--exercise to american/);
  expect(worst(plain)).toBeGreaterThan(0.005);
  expect(worst(american)).toBeLessThan(0.001);
  expect(american.dividends.forwards[0]).toBeCloseTo(100 * Math.exp(0.04), 1);
});

test.each([
  ['--date', [chainText(ROWS), { date: '2030-01-04' }]],
  ['--date', [LAYOUTS.OptionMetrics[0], { date: '2027-01-05' }]],
  ['--expiry', [LAYOUTS.NSE[0]]],
  ['--right', [LAYOUTS['calls alone'][0], { date: DATE }]],
  ['--spot', [LAYOUTS['calls alone'][0], { date: DATE, right: 'call' }]],
  [
    '--root',
    [
      [
        'symbol,bid,ask',
        ...ROWS.map((row, k) => [occ(row, k % 4 < 2 ? 'AAA' : 'BBB'), row.bid, row.ask]),
      ],
      { date: DATE },
    ],
  ],
  [
    '--date-order',
    [['expiry,type,strike,price', '05/03/2027,call,100,5', '05/03/2027,put,100,5'], { date: DATE }],
  ],
  ['--rate', [chainText(ROWS), { date: DATE, exercise: 'american' }]],
])('a chain that lacks something names %s', async (option, [lines, options]) => {
  expect(await refusal(surfaceOf(lines, options))).toContain(option);
});
