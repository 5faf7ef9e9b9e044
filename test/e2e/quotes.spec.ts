import { readFileSync } from 'node:fs';
import { expect, test } from './app.ts';

test('a chain opens a vol into a surface, and brings its spot and forwards', async ({ app }) => {
  const dialog = app.page.getByRole('dialog');
  await app.button('Open the vols of SPX').click();
  await app.field('Table').fill(',5500,5900\n3,22,20\n6,22,20\n12,22,20');
  await expect(dialog).toContainText('Set “Time unit”');
  await expect(app.button('Use')).toBeDisabled();
  await app.field('Time unit').selectOption('months');
  await expect(dialog).toContainText('matches 6 quotes');

  const chain = readFileSync('examples/chain.csv');
  await app.open('chain.csv', chain, () => app.button('Open a file').click());
  for (const name of ['Quotes and the fit', 'Misses', 'Local vol']) {
    await expect(dialog.getByRole('img', { name, exact: true })).toBeVisible();
  }
  await dialog.getByText('No bid (3)').click();
  await expect(dialog).toContainText('Line 16: 2027-03-19 5200 call');
  await app.button('Use').click();

  const { market } = JSON.parse(String(await app.saved(() => app.button('Save file').click())));
  expect([market.spots[0], market.vols[0].times.length]).toEqual([4000, 4]);
  expect(market.dividends[0].forwards).toHaveLength(4);
});
