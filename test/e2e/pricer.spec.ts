import { expect, test, type App } from './app.ts';
import { EXCHANGE, SMALL_NETWORK } from './experiments.ts';

const TINY = { ...SMALL_NETWORK, epochs: 200, batch: 64, correctionSamples: 0 };

const numberIn = (text: string) => Number(/-?[\d,.]+/.exec(text)?.[0].replaceAll(',', ''));
const priceOf = async (app: App) =>
  numberIn(await app.panel('Quote').locator('output').innerText());
const chart = (app: App, name: string) => app.page.getByRole('img', { name, exact: true });
const view = (app: App, name: string) => app.page.getByLabel('Picture').getByText(name).click();

async function openPricer(app: App, experiment: object) {
  await app.run(experiment);
  await app.tab('Pricer');
}

test('a family quotes in other markets, and its weights import back', async ({ app }) => {
  const ranges = { spot: 0.3, vol: 0.5, correlation: 0.25 };
  await openPricer(app, { ...EXCHANGE, methods: [{ ...TINY, ranges }] });
  const quote = app.panel('Quote');
  await expect.poll(() => priceOf(app)).toBeCloseTo(8.7776, 1);
  await expect(chart(app, 'Curve')).toContainText('extrapolated');
  await expect(chart(app, 'Error')).toContainText('network − exact');

  // Margrabe's price at 50 and 60 is 3.995740. An error bar goes the moment that a slider moves.
  await app.field('Error bars').check();
  await expect(quote).toContainText('Corrected 8.77');
  await app.field('S1 slider').fill('50');
  expect(await quote.innerText()).not.toContain('Corrected 8.77');
  await expect(quote).toContainText(/Corrected (3\.99|4\.00)/);
  await app.field('Error bars').uncheck();
  await app.field('S1').fill('200');
  await app.tab('Tasks');
  await app.tab('Pricer');
  await expect(quote).toContainText('Extrapolated');
  await app.field('Correlation').fill('1.5');
  await expect(quote).toContainText('No quote');
  await app.button('Reset').click();

  await expect.poll(() => priceOf(app)).toBeCloseTo(8.7776, 1);
  const before = await priceOf(app);
  const weights = await app.saved(() => app.button('Export weights').click());
  await app.visit('History');
  await app.open('weights.json', weights, () => app.button('Import').click());
  await app.tab('Pricer');
  await expect.poll(() => priceOf(app)).toBe(before);
});

test('a Bermudan says when to exercise, and a note follows its state', async ({ app }) => {
  const market = { rate: 0.06, spots: [40], vols: [0.2] };
  const quote = app.panel('Quote');
  await openPricer(app, {
    market,
    option: { type: 'basket', right: 'put', strike: 40, maturity: 1, exercise: { every: 0.5 } },
    methods: [TINY],
  });
  await expect(quote).toContainText('Not an exercise date');
  await app.field('Bounds').check();
  await expect(quote).toContainText(/95% interval: 2\.\d+ to 2\.\d+/);
  await app.field('Bounds').uncheck();
  await app.field('Time, years').fill('0.5');
  await expect(quote).toContainText('Hold');
  await app.field('S1').fill('30');
  await expect(quote).toContainText('Exercise now');
  expect(await priceOf(app)).toBe(10);
  await view(app, 'Exercise');
  await expect(chart(app, 'Exercise region')).toContainText(/Exercise.*Hold/);

  const terms = { coupon: 0.05, couponBarrier: 0.7, memory: true, autocall: 1, knockIn: 0.6 };
  const dates = { maturity: 1, observations: { every: 0.5 } };
  await openPricer(app, {
    market,
    option: { type: 'autocallable', fixings: 'spots', notional: 100, ...dates, ...terms },
    methods: [TINY],
  });
  await app.field('Show').selectOption('Gamma');
  await expect(chart(app, 'Curve')).toContainText('Knock-in 60%');

  // This near maturity and this far above the barriers, it pays 100 and every coupon that it owes.
  await app.field('Time, years').fill('0.9');
  await expect.poll(() => priceOf(app)).toBeCloseTo(105 * Math.exp(-0.006), 0);
  await app.field('Missed coupons').selectOption('1');
  await expect.poll(() => priceOf(app)).toBeCloseTo(110 * Math.exp(-0.006), 0);
});
