// No method may overlook a field: moving one moves the price, or the method refuses.
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { prepare } from '../../src-main/pricing/price.ts';
import { optionSchema } from '../../src-shared/experiment/field-schemas.ts';
import { marketSchema } from '../../src-shared/experiment/market-schema.ts';
import { METHOD_NAMES } from '../../src-shared/experiment/method-settings.ts';
import { price, problemOf } from './support.ts';

const QUICK = {
  mc: { paths: 2048 },
  lsm: { paths: 1024 },
  fdm: { spaceSteps: 16, timeSteps: 8 },
  sdbs: { epochs: 8, batch: 8, hidden: [4], correctionSamples: 64 },
};

const IDLE = { names: 'they only label the assets' };

const marketOf = ({ rate, vol, correlation }) => ({
  date: '2027-01-04',
  rate,
  spots: [100, 95],
  vols: [vol, 0.3],
  dividends: [0.01, 0.02],
  correlation,
});
const skew = { times: [1], moneyness: [0.7, 0.85, 1, 1.2], vols: [[0.36, 0.32, 0.3, 0.29]] };
const second = (field, value) => (market) => ({ [field]: [market[field][0], value] });

/** Each is the field, its move, and what must be there before it for the move to matter. */
const MARKET_MOVES = [
  ['date', () => ({ date: '2027-01-11' })],
  ['rate', ({ rate }) => ({ rate: rate + 0.01 })],
  ['rate', ({ rate }) => ({ rate: { times: [0.1, 2], rates: [rate, rate + 0.02] } })],
  ['creditSpread', () => ({ creditSpread: 0.01 })],
  ['spots', second('spots', 97)],
  ['vols', second('vols', 0.35)],
  ['vols', second('vols', { times: [0.1, 2], vols: [0.3, 0.35] })],
  ['vols', second('vols', skew)],
  ['dividends', second('dividends', 0.04)],
  ['dividends', second('dividends', { times: [0.1, 2], rates: [0.02, 0.04] })],
  ['dividends', second('dividends', { times: [2], forwards: [85] })],
  ['dividends', second('dividends', { yield: 0.02, cash: [{ time: 0.3, amount: 3 }] })],
  ['quanto', ({ rate }) => ({ quanto: [null, { rate, fxVol: 0.2, correlation: 0.5 }] })],
  ['correlation', ({ correlation }) => ({ correlation: correlation + 0.1 })],
  ['model', () => ({ model: 'black-scholes' }), second('vols', skew)],
  ['quotedAt', () => ({ quotedAt: { spots: [100, 90], yearsAgo: 0 } }), second('vols', skew)],
];

const struck = { fixings: [100, 100], maturity: '2028-01-08' };
const option = { ...struck, type: 'basket', weights: [0.5, 0.5], strike: 1, right: 'put' };
const spread = { ...option, weights: [1, -1], strike: 0 };
const bermudan = { ...option, exercise: { times: [0.5] } };
const note = {
  ...struck,
  type: 'autocallable',
  observations: { times: [0.5] },
  coupon: 0.06,
  couponBarrier: 0.8,
  memory: true,
  autocall: 1.1,
  knockIn: 0.75,
  knockInObserved: 'observations',
};

// `given` is what must be there before a move, for it to matter.
const COMMON_MOVES = [
  { maturity: '2028-03-08' },
  { fixings: [100, 90] },
  { notional: 2 },
  { strike: 0.95 },
  { paymentLag: 20 },
  { calendar: { roll: 'following' } },
];
const OPTION_MOVES = [{ right: 'call' }, { weights: [0.6, 0.5] }, { type: 'geometric' }];
const averaging = { times: [0.5, 1] };
const EUROPEAN_MOVES = [
  { exercise: { times: [0.5] } },
  { averaging },
  { averaged: { count: 2, means: [90, 90] }, given: { averaging } },
];
const NOTE_MOVES = [
  { observations: { times: [0.25] } },
  { coupon: 0.03 },
  { couponBarrier: 0.7 },
  { memory: false },
  { autocall: 1 },
  { knockIn: 0.6 },
  { knockInObserved: 'maturity' },
  { knockInObserved: 'daily' },
  { missedCoupons: 1 },
  { knockedIn: true },
  { issuerCall: true, given: { autocall: undefined, coupon: 0.2 } },
  { start: '2026-11-04', given: { maturity: '1Y' } },
  {
    history: { dates: ['2026-12-04'], levels: [[70, 70]] },
    given: { observations: { times: ['2026-12-04', 0.5] } },
  },
];
const CONTRACTS = [
  [option, [...COMMON_MOVES, ...OPTION_MOVES, ...EUROPEAN_MOVES]],
  [spread, [...COMMON_MOVES, ...EUROPEAN_MOVES]],
  [bermudan, [...COMMON_MOVES, ...OPTION_MOVES, { exercise: { times: [0.25] } }]],
  [note, [...COMMON_MOVES, ...NOTE_MOVES]],
];

it('moves every field of the two schemas', () => {
  const moved = [
    ...MARKET_MOVES.map(([field]) => field),
    ...CONTRACTS.flatMap(([, moves]) => moves.flatMap(Object.keys)),
    ...Object.keys(IDLE),
  ];
  const fields = [marketSchema, optionSchema].flatMap(({ shape }) => Object.keys(shape));
  expect(fields.filter((field) => !moved.includes(field))).toEqual([]);
});

const between = (min, max) => fc.double({ min, max, noNaN: true });
const markets = fc
  .record({ rate: between(0.03, 0.08), vol: between(0.15, 0.4), correlation: between(-0.3, 0.7) })
  .map(marketOf);

it.each(METHOD_NAMES.filter((it) => it !== 'auto'))('%s overlooks none', async (method) => {
  const settings = { method, ...QUICK[method] };
  /** NaN is a refusal, and equals nothing. */
  async function priceOf(market, terms) {
    const problem = problemOf(market, terms);
    const work = prepare({ problem, settings });
    if (typeof work === 'string' || work.refusal) return NaN;
    const result = await price(problem, settings);
    return result.price + (result.corrected?.price ?? 0);
  }

  const property = fc.asyncProperty(markets, async (market) => {
    const [overlooked, priced] = [[], []];
    for (const [terms, moves] of CONTRACTS) {
      const base = await priceOf(market, terms);
      if (Number.isNaN(base)) continue;
      priced.push(terms);
      const isSame = (one, other) => Math.abs(one - other) < 1e-11;
      for (const [field, move, setUp] of MARKET_MOVES) {
        const before = { ...market, ...setUp?.(market) };
        const from = setUp ? await priceOf(before, terms) : base;
        const to = await priceOf({ ...before, ...move(market) }, terms);
        // With no strike, the rate grows both legs as fast as it discounts them.
        const isIdle = terms === spread && field === 'rate';
        if (isSame(from, to) && !isIdle) overlooked.push([terms, move(market)]);
      }
      for (const { given, ...move } of moves) {
        const from = given ? await priceOf(market, { ...terms, ...given }) : base;
        if (isSame(from, await priceOf(market, { ...terms, ...given, ...move })))
          overlooked.push([terms, move]);
      }
    }
    expect(overlooked).toEqual([]);
    expect(priced).not.toEqual([]);
  });
  await fc.assert(property, { seed: 20, numRuns: QUICK[method] ? 1 : 3, endOnFailure: true });
});
