import ExcelJS from 'exceljs';
import { expect, test } from './app.ts';
import { EXCHANGE, SMALL_MC, SMALL_NETWORK } from './experiments.ts';

const THREE_METHODS = {
  ...EXCHANGE,
  methods: [
    { method: 'exact' },
    { method: 'fdm', spaceSteps: 40, timeSteps: 20 },
    { ...SMALL_MC, paths: 1000 },
  ],
};

test('sweeps a market and a method into one table and one chart', async ({ app }) => {
  const { page } = app;
  const experiment = JSON.stringify({ ...EXCHANGE, methods: [{ method: 'exact' }, SMALL_MC] });
  await app.open('small.json', experiment, () => app.button('Open file').click());
  await expect(app.field('Name')).toHaveValue('Exchange');
  await app.button('Add sweep').click();
  await app.field('Sweep over').selectOption('Spot');
  await app.field('Values').fill('20 to 60 by 20');
  await expect(page.getByText(/^6 tasks/)).toBeVisible();
  await app.button('Run').click();
  await app.expectStatus('done');
  await expect(app.panel('Comparison')).toContainText(/0\.005179664.*1\.227283.*8\.777591/s);
  await expect(page.getByRole('img', { name: 'Sweep' })).toContainText('Spot 1');

  await app.visit('Set-up');
  await app.field('Sweep over').selectOption('Paths');
  await app.field('Values').fill('1e3, 1e4');
  await app.button('Run').click();
  await app.expectStatus('done');
  await expect(app.panel('Comparison').getByRole('columnheader')).toContainText([
    'paths=1000',
    'paths=10000',
  ]);
  await expect(page.getByRole('img', { name: 'Sweep' })).toContainText('Price rError');
});

test('lays out the comparison as asked, also across experiments', async ({ app }) => {
  const { page } = app;
  await app.run(THREE_METHODS);
  await expect(app.panel('Report')).toContainText(
    /European exchange option.*8\.777591.*From exact/s,
  );
  await expect(app.panel('Risk')).toContainText('34.389');
  const table = app.panel('Comparison').getByRole('table');
  const cells = (name: RegExp) => table.getByRole('row', { name }).getByRole('cell');
  await expect(cells(/Price stderr/).nth(2)).toHaveText(/^0\.\d+$/);
  await expect(cells(/Time/).nth(2)).toHaveText(/^\d+\.\d+$/);
  const errors = (await cells(/Price rError/).allInnerTexts()).slice(1).map(Number);
  const bold = await cells(/Price rError/)
    .locator('strong')
    .innerText();
  expect(Number(bold)).toBe(Math.min(...errors));

  await app.field('Digits').selectOption('10');
  await expect(table).toContainText('8.777590999');
  await app.field('Reference').selectOption('mc');
  await expect(cells(/Price rError/).nth(2)).toHaveText('0');
  await app.field('Show').selectOption('rErrors');
  await expect(table).not.toContainText('8.777590999');
  await app.field('Columns').selectOption('Quantities');
  await expect(table.getByRole('rowheader', { name: 'fdm' })).toBeVisible();

  await app.run({ ...THREE_METHODS, market: { ...EXCHANGE.market, vols: [0.41, 0.2] } });
  await app.visit('History');
  await page.getByRole('checkbox').first().click();
  await app.button('Compare').click();
  await expect(app.panel('Settings that differ')).toContainText('vols 1');
  await expect(app.panel('Settings that differ')).not.toContainText(/rate|vols 2/);
  await expect(app.panel('Side by side').getByRole('row', { name: /^Price exact/ })).toContainText(
    /\+0\.20/,
  );
  await expect(app.panel('Comparison')).toContainText(/#1.*#2/s);
  await expect(page.getByRole('img', { name: 'Error against time' })).toContainText('#2 fdm');
});

test('exports every format, with an awkward label kept as text', async ({ app }) => {
  const label = '=1+1 & 50%_x <b>';
  await app.run({ ...EXCHANGE, methods: [{ method: 'exact' }, { ...SMALL_MC, label }] });
  await expect(app.page.getByRole('columnheader', { name: label })).toBeVisible();
  const exported = (item: string) => app.saved(() => app.pick(app.button('Export'), item));

  expect(String(await exported('CSV'))).toMatch(/8\.7775909987\d+/);
  expect(String(await exported('LaTeX table alone'))).toContain('50\\%\\_x');
  expect(String(await exported('Markdown'))).toMatch(/\| +8\.777591 \|/);
  const book = await new ExcelJS.Workbook().xlsx.load(
    new Uint8Array(await exported('Excel')).buffer,
  );
  const values = book.worksheets[0].getSheetValues().flat();
  expect(values).toContain(label);
  expect(values).toContainEqual(expect.closeTo(8.7775909988, 9));

  await app.button('Copy').click();
  await expect.poll(() => app.host.clipboard()).toMatch(/\t8\.77759/);

  const json = await exported('JSON');
  await app.visit('History');
  await app.open('results.json', json, () => app.button('Import').click());
  await expect(app.page.getByText('#2', { exact: true })).toBeVisible();
  await expect(app.panel('Comparison')).toContainText('8.777591');
});

test('a failed task shows its cause, and the others their results', async ({ app }) => {
  const diverging = { ...SMALL_NETWORK, recipe: 'paper', batch: 2, learningRate: 1e30 };
  await app.begin({ ...EXCHANGE, methods: [diverging, { method: 'exact' }] });
  await app.expectStatus('failed');
  await expect(app.page.getByRole('alert')).toContainText(/learning ?rate/i);
  await expect(app.panel('Comparison').getByRole('table')).toContainText('8.777591');
  await expect(app.panel('Comparison').getByRole('table')).not.toContainText('NaN');
});
