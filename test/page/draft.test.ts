import { globSync, readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readExperiment } from '../../src-main/files/experiment-file.ts';
import { FLAT_QUANTITIES } from '../../src-shared/finance/measures.ts';
import { experimentText } from '../../src-renderer/app/experiment-text.ts';
import { bookDraftOf, bookOf } from '../../src-renderer/setup/book/book-draft.ts';
import { addAsset, removeAsset } from '../../src-renderer/setup/draft/edit-assets.ts';
import { checkDraft } from '../../src-renderer/setup/draft/check-draft.ts';
import { draftOf } from '../../src-renderer/setup/draft/from-experiment.ts';
import { pasteCorrelation } from '../../src-renderer/setup/draft/paste-correlation.ts';
import { splitList, splitValues } from '../../src-renderer/setup/draft/text.ts';
import { PRESETS } from '../../src-renderer/setup/presets.ts';
import { uniformCorrelation } from '../../src-shared/finance/correlation.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { planTasks } from '../../src-shared/experiment/plan.ts';

/** Through the form and into a saved file. The tasks, seeds included, are all that digits depend on. */
function expectNoLoss(fields: unknown) {
  const experiment = parseExperiment(fields);
  const checked = experiment.trades
    ? { experiment: bookOf(bookDraftOf(experiment)), issues: [] }
    : checkDraft(draftOf(experiment));
  expect(checked.issues).toEqual([]);
  const saved = experimentText(checked.experiment!);
  expect(planTasks(parseExperiment(JSON.parse(saved)))).toEqual(planTasks(experiment));
}

const between = (min: number, max: number) =>
  fc.double({ min, max, noNaN: true }).map((x) => x + 0);

const problem = fc.integer({ min: 1, max: 4 }).chain((assets) => {
  const each = <T>(entry: fc.Arbitrary<T>) =>
    fc.array(entry, { minLength: assets, maxLength: assets });
  return fc.record({
    market: fc.record({
      rate: between(-0.1, 0.3),
      spots: each(between(0.001, 1e7)),
      vols: each(fc.oneof(fc.constant(0), between(1e-6, 2))),
      dividends: each(between(0, 0.2)),
      correlation: fc.oneof(
        between(0, 1),
        between(0, 1).map((rho) => uniformCorrelation(rho, assets)),
      ),
      names: fc.constant(['Oil, Brent', 'Gas', '[1, 2]', '3M'].slice(4 - assets)),
    }),
    option: fc.record({
      type: fc.constantFrom('basket', 'geometric'),
      right: fc.constantFrom('call', 'put'),
      maturity: between(0.01, 30),
      weights: each(between(-2, 2)),
      strike: between(-100, 1e7),
    }),
  });
});

const schedule = fc.constantFrom(
  { every: '6M' },
  { every: 0.55 },
  { times: ['2026-10-01', '6M', 1.25] },
);
const terms = fc.oneof(
  fc.record({
    type: fc.constant('worst-of'),
    strike: fc.constantFrom('90%', 0.85, 1 / 3),
    exercise: fc.oneof(
      fc.constantFrom('european', 'american'),
      schedule,
      fc.constant({ times: ['3M'] }),
    ),
  }),
  fc.record(
    {
      type: fc.constant('autocallable'),
      observations: schedule,
      coupon: between(0, 0.5),
      couponBarrier: between(0.5, 1),
      memory: fc.constant(true),
      missedCoupons: fc.nat(1),
      autocall: fc.constantFrom(1, [null, 1, 0.95, 0.9], [1, 1, 1, 1], [1.1, null, 0.9, 1 / 3]),
      knockIn: between(0.3, 0.9),
      knockInObserved: fc.constantFrom('observations', 'daily'),
      knockedIn: fc.boolean(),
      strike: between(0.5, 1),
    },
    {
      requiredKeys: [
        'type',
        'observations',
        'couponBarrier',
        'memory',
        'knockIn',
        'knockInObserved',
      ],
    },
  ),
);
const dated = fc
  .tuple(terms, fc.constantFrom('spots', [100, 39_000.5]), fc.constantFrom(1, 250_000, 1e6, 0.5))
  .map(([own, fixings, notional]) => ({
    market: {
      date: '2027-01-04',
      rate: 0.03,
      names: ['Oil, Brent', 'A; "B"'],
      spots: [95, 39_200],
      vols: [0.2, 0.3],
      correlation: 0.5,
    },
    option: { ...own, fixings, notional, maturity: '2029-01-04' },
  }));
const sweep = fc.constantFrom(
  { parameter: 'dividend', values: [0, 0.02], asset: 2 },
  { parameter: 'rate', values: [-0.01, 1 / 30] },
  { parameter: 'strike', values: ['80%', 0.9] },
  { parameter: 'time', values: ['1M', 0.5, '2027-06-01'] },
  { parameter: 'notional', values: [1e6, 2_500_000] },
);

const QUOTED = {
  date: '2027-01-04',
  rate: { times: ['3M', '1Y', '5Y'], rates: ['2.1%', '2.3%', '2.6%'] },
  creditSpread: { times: [1, 3], discounts: [0.99, 0.97] },
  spots: [100, 200],
  dividends: [
    { times: ['1Y'], forwards: [101] },
    { yield: '0.2%', cash: [{ time: '2027-05-10', amount: 4.5 }] },
  ],
  vols: [
    { times: ['6M'], moneyness: [0.8, 1, 1.2], vols: [[0.3, 0.2, null]] },
    { times: ['6M', '2Y'], vols: ['31%', '27%'] },
  ],
  quanto: [null, { rate: { times: [1], rates: [0.04] }, fxVol: '8%', correlation: -0.2 }],
  correlation: 0.6,
};
const life = fc.record(
  {
    paymentLag: fc.constant(2),
    calendar: fc.record(
      {
        roll: fc.constantFrom('following', 'modified-following', 'preceding'),
        holidays: fc.constant(['2027-04-01', '2027-07-01']),
        endOfMonth: fc.boolean(),
      },
      { requiredKeys: [] },
    ),
  },
  { requiredKeys: [] },
);
const RUNNING = {
  start: '2026-07-01',
  maturity: '1Y',
  fixings: 'start',
  history: {
    dates: ['2026-07-01', '2026-10-01', '2026-12-31', '2027-01-01'],
    levels: [
      [110, 190],
      [70, 180],
      [90, 170],
      [90, 171],
    ],
  },
};
const NOTE = { type: 'autocallable', observations: { every: '3M' }, coupon: 0.02, knockIn: 0.6 };
const AVERAGE = { type: 'worst-of', strike: '90%', averaging: { every: '3M' } };
const lived = fc.constantFrom(
  { ...NOTE, ...RUNNING, autocall: [null, 1, 0.95, 0.9], couponBarrier: 0.7, memory: true },
  { ...NOTE, ...RUNNING, issuerCall: { every: '6M' } },
  { ...NOTE, ...RUNNING, issuerCall: [false, true, true, false] },
  { ...NOTE, maturity: '1Y', fixings: 'spots', issuerCall: true },
  { ...AVERAGE, ...RUNNING },
  { ...AVERAGE, maturity: '6M', fixings: [90, 210], averaged: { count: 2, means: [95, 1 / 3] } },
);
const study = fc.constantFrom(
  { repeats: 3, sweep: { setting: 'hidden', values: [[16, 16], [64]] } },
  { solve: { for: 'vol', price: 1234.5, asset: 2 } },
  { solve: { for: 'strike', price: 0.985 } },
  {
    sweep: [
      { setting: 'antithetic', values: [true, false] },
      { setting: 'ranges.spot', values: [0.1, 0.3] },
      { setting: 'sampler', values: ['sobol'] },
      { parameter: 'paths', values: [1e4, 2500] },
      { parameter: 'spot', values: [90, 110], asset: 1 },
    ],
  },
);

describe('the set-up form', () => {
  it('holds a quoted market, a life and a study', async () => {
    const models = fc.constantFrom(
      {},
      { model: 'black-scholes' },
      { quotedAt: { spots: [99, 201], yearsAgo: 0.1 } },
    );
    await fc.assert(
      fc.property(models, lived, life, study, (model, terms, dates, rest) => {
        const priced = { market: { ...QUOTED, ...model }, option: { ...terms, ...dates } };
        const run = { methods: [{ method: 'mc' }, { method: 'sdbs' }], measures: 'all', ...rest };
        expectNoLoss({ ...priced, ...run });
        expectNoLoss({ cases: [priced], ...run });
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it.each(PRESETS)('holds the preset $title', ({ experiment }) => expectNoLoss(experiment));

  it.each(globSync('examples/*.json'))('holds %s', (path) =>
    expectNoLoss(readExperiment(readFileSync(path))),
  );

  it('holds any dated contract, shared or in a case, with any sweep', async () => {
    await fc.assert(
      fc.property(
        dated,
        dated,
        sweep,
        fc.subarray(FLAT_QUANTITIES),
        (one, other, swept, measures) => {
          const rest = { measures, methods: [{ method: 'auto' }] };
          expectNoLoss({ ...one, ...rest, sweep: swept });
          expectNoLoss({ cases: [one, other], ...rest });
        },
      ),
      { seed: 1, numRuns: 60 },
    );
  });

  it('holds any experiment without loss', async () => {
    const methods = [
      { method: 'mc', paths: 12_500_000, antithetic: false },
      { method: 'sdbs', hidden: [8, 4], learningRate: 3e-7, correctionSamples: 0 },
    ];
    const shared = fc.oneof(problem, fc.constant({}));
    await fc.assert(
      fc.property(
        problem,
        shared,
        fc.array(problem, { minLength: 1, maxLength: 3 }),
        (one, base, cases) => {
          expectNoLoss({ ...one, methods });
          expectNoLoss({ ...base, cases, methods });
        },
      ),
      { seed: 1 },
    );
  });

  it('reads lists and ranges', () => {
    expect(splitList('20,60, 70 %')).toEqual(['20', '60', '70%']);
    expect(splitList('5,200, 6,100.5')).toEqual(['5,200', '6,100.5']);
    expect(splitList('90,100,110')).toEqual(['90', '100', '110']);
    expect(splitList('15 Mar 2027, Jun 15, 2027 1Y')).toEqual([
      '15 Mar 2027',
      'Jun 15, 2027',
      '1Y',
    ]);
    expect(splitList('15-Mar-2027\nJun 15, 2027\n')).toEqual(['15-Mar-2027', 'Jun 15, 2027']);
    expect(splitValues('0.1 to 2.1 by 1', 'rate')).toEqual([0.001, 0.011, 0.021]);
    expect(splitList('0,2; 0,3')).toEqual(['0,2', '0,3']);
    expect(splitValues('10% to 30% by 10%')).toEqual([0.1, 0.2, 0.3]);
    expect(splitValues('0.3 to -0.3 by 0.3')).toEqual([0.3, 0, -0.3]);
    expect(splitValues('1 to 1e12 by 1').length).toBeLessThan(1e4);
  });

  it('keeps the matrix and equal weights in step with the assets', () => {
    const draft = draftOf(
      parseExperiment(PRESETS.find(({ title }) => title.includes('of four'))!.experiment),
    );
    pasteCorrelation(draft, 2, 0, [['0.1', '0.2']]);
    removeAsset(draft, 0);
    addAsset(draft);
    addAsset(draft);
    expect(draft.correlation).toContainEqual(['1', '0.2', '0', '', '']);
    expect(checkDraft(draft).issues.map(({ message }) => message)).toEqual(
      Array(7).fill('is required'),
    );
    expect(draft.assets.map(({ weight }) => weight)).toEqual(Array(5).fill('0.2'));
    expect(() => pasteCorrelation(draft, 4, 4, [['1', '2']])).toThrow('does not fit');
  });
});
