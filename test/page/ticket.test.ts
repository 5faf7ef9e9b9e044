import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { price } from '../../src-main/pricing/price.ts';
import { applyMarket } from '../../src-renderer/setup/draft/apply-market.ts';
import { checkDraft } from '../../src-renderer/setup/draft/check-draft.ts';
import type { Draft } from '../../src-renderer/setup/draft/draft.ts';
import { changeDate, changeType } from '../../src-renderer/setup/draft/edit-contract.ts';
import { addAsset, removeAsset } from '../../src-renderer/setup/draft/edit-assets.ts';
import { draftOf } from '../../src-renderer/setup/draft/from-experiment.ts';
import { inFormWords, placeOf } from '../../src-renderer/setup/draft/issue-words.ts';
import { sideEffects } from '../../src-renderer/setup/draft/side-effects.ts';
import { takeAnswer } from '../../src-renderer/setup/draft/solve-draft.ts';
import { TERM_KEYS, TERMS } from '../../src-renderer/setup/products/products.ts';
import { changeFixings } from '../../src-renderer/setup/products/strike-units.ts';
import { BLANK, PRESETS } from '../../src-renderer/setup/presets.ts';
import { deskRisk, firmVegaMap } from '../../src-renderer/setup/quote/desk-figures.ts';
import { resolveCase } from '../../src-shared/experiment/cases.ts';
import { parseProblem } from '../../src-shared/experiment/experiment-schema.ts';
import { OPTION_TYPES } from '../../src-shared/experiment/field-schemas.ts';
import { writtenValue } from '../../src-shared/experiment/solve.ts';
import { premiumOf } from '../../src-shared/finance/premium.ts';

const preset = (title: string) =>
  draftOf(PRESETS.find((one) => one.title.includes(title))!.experiment);
const problemOf = (draft: Draft) => resolveCase(checkDraft(draft).experiment!);
const places = (draft: Draft) => checkDraft(draft).issues.map(({ field }) => placeOf(field, draft));

describe('the ticket', () => {
  it('stays valid through any change of product', () => {
    for (const title of ['exchange', 'Bermudan', 'Spread'])
      for (const first of OPTION_TYPES)
        for (const second of OPTION_TYPES) {
          const draft = preset(title);
          draft.sweeps = [];
          changeType(draft, first);
          changeType(draft, second);
          expect([first, second, checkDraft(draft).issues]).toEqual([first, second, []]);
        }
  });

  it('is as it was after a trip through other products or fixings', () => {
    for (const title of ['Worst-of', 'of four', 'Spread', 'autocallable'])
      for (const other of OPTION_TYPES) {
        const draft = preset(title);
        const [{ type, fixings }, before] = [draft, problemOf(draft)];
        changeType(draft, other);
        changeType(draft, 'exchange');
        changeType(draft, type);
        changeFixings(draft, fixings === 'none' ? 'spots' : 'none');
        changeFixings(draft, fixings);
        expect(problemOf(draft)).toEqual(before);
      }
  });

  it('says what else an edit changed', () => {
    const told = (title: string, edit: (draft: Draft) => void, edited?: string) => {
      const draft = preset(title);
      draft.sweeps = [{ name: 'spot', values: '90, 100', asset: '1' }];
      const before = structuredClone(draft);
      edit(draft);
      return sideEffects(before, draft, edited).join(' ');
    };
    expect(told('Spread', (draft) => changeFixings(draft, 'spots'), 'Fixings')).toBe(
      'Strike: 10 → 9.09091%.',
    );
    expect(told('Worst-of', (draft) => removeAsset(draft, 0))).toBe('A sweep no longer applies.');
    expect(told('of four', (draft) => removeAsset(draft, 1))).toBe(
      'Weights: 0.25 each → 0.3333 each.',
    );
    const market = { date: '2027-01-04', rate: 0, spots: [40], vols: [0.2] };
    expect(told('American', (draft) => applyMarket(draft, market))).toBe(
      'Valuation date: today → 2027-01-04.',
    );
  });

  it('keeps each call level with its date as the valuation date rolls', () => {
    const draft = preset('autocallable');
    changeDate(draft, '2027-01-04');
    Object.assign(draft.terms, { maturity: '4-Jan-2028', stepDown: '5%', firstCall: '' });
    const levelsOn = (date: string) => {
      for (let typed = 0; typed <= date.length; typed++) changeDate(draft, date.slice(0, typed));
      return problemOf(draft).option;
    };
    expect(levelsOn('2027-07-10')).toMatchObject({ autocall: [0.9, 0.85] });
    expect(levelsOn('2027-01-20')).toMatchObject({ autocall: [1, 0.95, 0.9, 0.85] });
    draft.terms.autocall = '100, 99, none, 90';
    expect(levelsOn('2027-04-10')).toMatchObject({ autocall: [0.99, null, 0.9] });
  });

  it('counts call levels from the start, on rolled dates, and gives a stub none', () => {
    const draft = preset('autocallable');
    changeDate(draft, '2027-01-04');
    Object.assign(draft.terms, { maturity: '2028-01-06', stepDown: '5%', firstCall: '' });
    expect(problemOf(draft).option).toMatchObject({ autocall: [1, 0.95, 0.9, 0.85] });

    Object.assign(draft.terms, { start: '2026-10-03', maturity: '1Y', roll: 'following' });
    changeFixings(draft, 'given');
    changeDate(draft, '2027-04-04');
    // 3 April 2027 is a Saturday, so the second observation is still to come.
    expect(problemOf(draft).option).toMatchObject({ autocall: [0.95, 0.9, 0.85] });
  });

  it('answers any text in any box with an issue, and never drops a step-down', async () => {
    const junk = fc.constantFrom(
      '',
      '[',
      '[]',
      '{}',
      '[1]',
      'every',
      '0',
      '-1',
      '1e400',
      '2020-01-01',
    );
    const box = fc.constantFrom(
      ...TERM_KEYS.filter((key) => !TERMS[key].choices && key !== 'history'),
    );
    await fc.assert(
      fc.property(
        fc.constantFrom('autocallable', 'Running', 'Average'),
        box,
        junk,
        (title, key, text) => {
          const draft = preset(title);
          draft.terms[key] = text;
          const { experiment, issues } = checkDraft(draft);
          expect(Boolean(experiment)).toBe(issues.length === 0);
          if (experiment && title !== 'Average' && !['autocall', 'stepDown'].includes(key))
            expect(experiment.option!.autocall).toBeInstanceOf(Array);
        },
      ),
      { seed: 1, numRuns: 200 },
    );
  });

  it('keeps past levels with their assets, and says when they go', () => {
    const draft = preset('autocallable');
    const history = { dates: ['2026-10-05'], levels: [[1, 2, 3]] };
    draft.terms.history = JSON.stringify(history);
    removeAsset(draft, 1);
    expect(JSON.parse(draft.terms.history).levels).toEqual([[1, 3]]);
    const before = structuredClone(draft);
    addAsset(draft);
    expect(sideEffects(before, draft)).toEqual(['History: 2026-10-05 → blank.']);
  });

  it.each([
    ['Call on one', 'strike', '5'],
    ['Call on one', 'vol', '12.5'],
    ['Best-of', 'correlation', '9%'],
    ['autocallable', 'coupon', '98.5%'],
    ['autocallable', 'autocall', '101%'],
  ] as const)('%s: the solved %s gives %s once it is in its box', async (title, name, target) => {
    const draft = preset(title);
    draft.solve = { name, price: target, asset: '' };
    const { solve } = checkDraft(draft).experiment!;
    const settings = { method: title === 'autocallable' ? 'mc' : 'exact' } as const;
    const valued = async (asked?: typeof solve) =>
      (
        await price({
          problem: problemOf(draft),
          settings: settings.method === 'mc' ? { ...settings, paths: 8192 } : settings,
          solve: asked,
        })
      ).valuation;
    const { value, stderr } = (await valued(solve)).solved!;
    takeAnswer(draft, value, stderr, writtenValue(problemOf(draft), solve!));
    const again = await valued();
    expect(draft.solve).toBeUndefined();
    expect(Math.abs(again.price - solve!.price)).toBeLessThan(
      again.stderr?.price ?? 1e-6 * solve!.price,
    );
  });

  it('keeps the moneyness when fixings come and go, and the payoff when an exchange grows', () => {
    const draft = preset('American');
    draft.terms.strike = '45';
    changeFixings(draft, 'given');
    expect(problemOf(draft).option).toMatchObject({ strike: 1.25, fixings: [36] });
    changeFixings(draft, 'none');
    expect(draft.terms.strike).toBe('45');

    const exchange = preset('exchange');
    addAsset(exchange);
    expect(problemOf(exchange).option).toMatchObject({ weights: [1, -1, -1], strike: 0 });
  });

  it("reads a term sheet's shorthand, and lets a step-down follow the schedule", () => {
    const draft = preset('autocallable');
    expect([draft.terms.autocall, draft.terms.stepDown, draft.terms.firstCall]).toEqual([
      '100%',
      '1%',
      '2',
    ]);
    Object.assign(draft.terms, { maturity: '2Y', observations: 'semi-annual', notional: '2.5m' });
    Object.assign(draft.terms, { knockIn: '65', coupon: '4' });
    draft.terms.stepDown = '5';
    draft.assets[0].vol = '18';
    expect(problemOf(draft)).toMatchObject({
      market: { vols: [0.18, 0.2, 0.22] },
      option: { autocall: [null, 1, 0.95, 0.9], notional: 2.5e6, knockIn: 0.65, coupon: 0.04 },
    });
    draft.terms.firstCall = '5';
    expect(places(draft)).toEqual(['First call']);
  });

  it('leaves out a sweep and a state that the terms no longer have', () => {
    const draft = preset('autocallable');
    Object.assign(draft.terms, { missedCoupons: '2', memory: '' });
    expect(problemOf(draft).option).toMatchObject({ missedCoupons: 0 });
    draft.sweeps = [{ name: 'coupon', values: '1%, 2%', asset: '' }];
    changeType(draft, 'worst-of');
    expect(checkDraft(draft)).toMatchObject({
      issues: [],
      experiment: { option: { strike: '100%' } },
    });
  });

  it("lists every fault at once, in the form's words, and prices past a method's", () => {
    expect(places(draftOf(BLANK))).toEqual(['Strike', 'Maturity', 'Spots', 'Vols', 'Rate']);
    const draft = preset('Worst-of');
    draft.methods[1].settings.paths = 'many';
    expect(checkDraft(draft).contract).toBeDefined();
    draft.assets[1].vol = 'high';
    draft.terms.maturity = '2020-01-01';
    expect(places(draft)).toEqual(['Maturity', 'Vol 2', 'Paths of Monte Carlo']);
    expect(inFormWords('Raise spaceSteps, not "sMax"')).toBe('Raise “Space steps”, not "sMax"');
  });

  it('keeps fixings with their assets under a saved market', () => {
    const draft = preset('Worst-of');
    changeFixings(draft, 'given');
    const market = { rate: 0.01, spots: [40_000, 6000], vols: [0.2, 0.2] };
    applyMarket(draft, { ...market, correlation: 0, names: ['NKY', 'SPX'] });
    expect(problemOf(draft)).toMatchObject({ market, option: { fixings: [39_200, 5900] } });
  });

  it("draws a rough vega map's noise as nothing", () => {
    const greeks = { price: 1, delta: [1], gamma: [1], theta: 1 };
    const stderr = { ...greeks, vegaMap: [[[1, 1, null]]] };
    expect(firmVegaMap({ ...greeks, vegaMap: [[[-2, 5, null]]], stderr })).toEqual([
      [[0, 5, null]],
    ]);
  });

  it('gives the risk in desk units', async () => {
    const problem = parseProblem({
      market: { rate: 0.05, spots: [5000], vols: [0.2] },
      option: { type: 'basket', strike: '100%', fixings: 'spots', notional: 1e6, maturity: 1 },
    });
    const { valuation } = await price({
      problem,
      settings: { method: 'exact' },
      measures: ['vega', 'rho'],
    });
    const { assets, theta, rho } = deskRisk(problem, valuation);
    // Black-Scholes at the money: N(d₁) = 0.636831, φ(d₁) = 0.375240, Θ = −6.41403%, ρ = 53.2325%.
    expect(premiumOf(problem, valuation)).toEqual({ text: '10.451%', of: 'the notional' });
    expect(assets[0].figures.map(({ text }) => text)).toEqual(['636,831', '18,762', '3,752', '–']);
    expect([theta.text, rho.text]).toEqual(['-175.7', '5,323']);
  });
});
