import { expect, test } from './app.ts';

test('follows a trade from its history into a book, which is kept', async ({ app }) => {
  const { page } = app;
  const price = page.getByRole('status', { name: 'Price' });
  await app.preset('Call on one asset');
  await app.button('Solve for the vol').click();
  await app.field('Target price').fill('10.450584');
  // Black-Scholes at the money, at a vol of 20%.
  await expect(page.getByRole('status', { name: 'Solved value' })).toHaveText(/^20\.0000\d*%$/);
  await app.field('Target price').fill('200');
  await expect(app.panel('Price')).toContainText(/No vol gives.*ranges from/);
  await app.button('Stop solving').click();

  await app.field('Valuation date').fill('2027-01-04');
  for (const terms of ['Averaging', 'Start and history'])
    await app.pick(app.button('More terms'), terms);
  await app.field('Averaging').fill('quarterly');
  await app.field('Start').fill('15-Dec-2025');
  await app.button('History').click();
  const rows = ['03/15/2026\t104', '06/15/2026\t110', '09/15/2026\t98', '12/15/2026\t120'];
  await app.field('Dates and levels').fill(['Date\tClose', ...rows].join('\n'));
  await app.button('Use these levels').click();
  await expect(app.panel('Life so far')).toContainText('Matured, payments of 8');
  await app.field('Maturity').fill('15M');
  await expect(app.panel('Life so far')).toContainText('Alive');
  // The four past levels sum to 432, so this is a fifth of a call struck at 68, 70 days out.
  await expect(price).toHaveText(/^6\.529/);

  await app.button('Add to book').click();
  await app.field('Quantity').fill('-2k');
  await app.button('Add').click();
  await app.visit('Book');
  const sheet = 'Label,Type,Assets,Strike,Maturity,Quantity\nHedge,basket,S1,68,2027-03-15,400\n';
  await app.open('more.csv', sheet, () => app.button('Add from a spreadsheet').click());
  await expect(app.field('The label of trade 2')).toHaveValue('Hedge');
  await expect.poll(() => app.call('keptTicket')).toContain('Hedge');

  await page.reload();
  await app.visit('Set-up');
  await expect(app.field('Start')).toHaveValue('15-Dec-2025');
  await app.visit('Book');
  await app.button('Run').click();
  await app.expectStatus('done');
  const { totals } = await app.call('show', { id: 1 });
  expect(Math.abs(totals![0].price!)).toBeLessThan(0.5);
});
