import { expect, test } from './app.ts';

test("opens on a priced note, runs the paper's option, and keeps the run", async ({ app }) => {
  const { page } = app;
  await expect(app.field('Product')).toHaveValue('autocallable');
  await expect(page.getByRole('status', { name: 'Price' })).toHaveText(/^99\d,\d{3}/);
  for (const unused of ['Start', 'Repeats', 'Sweep over', 'Model', 'Credit spread'])
    await expect(app.field(unused)).toBeHidden();

  await app.preset("The paper's exchange option");
  await expect(app.field('Spot 1')).toHaveValue('60');
  await expect(app.field('Vol 1')).toHaveValue('40%');
  await expect(app.field('Product')).toHaveValue('exchange');
  await expect(page.getByText(/^5 tasks, about/)).toBeVisible();

  for (const [method, settings] of [
    [/^Monte Carlo/, { Paths: '1e4' }],
    [/^SDBS tuned/, { Epochs: '60', Batch: '64', 'Error-bar samples': '0' }],
    [/^SDBS sdbs paper/, { Epochs: '30', Batch: '2', 'Error-bar samples': '0' }],
  ] as const) {
    await page.getByRole('button', { name: method }).click();
    for (const [label, text] of Object.entries(settings)) await app.field(label).fill(text);
  }
  await app.button('Run').click();
  await app.expectStatus('done');

  const table = app.panel('Comparison');
  await expect(table.getByRole('columnheader')).toContainText([
    'exact',
    'FDM1',
    'MC1',
    'sdbs paper',
    'sdbs tuned',
  ]);
  // Margrabe's price, Δ, Γ and Θ, and the price that the paper prints for FDM1 with its rError.
  for (const text of ['8.777591', '0.5731466', '0.01772582', '-4.339281', '8.765359', '1.39e-03']) {
    await expect(table).toContainText(text);
  }
  await app.field('Training').selectOption('sdbs paper, adapted');
  await expect(app.panel('Training loss')).toContainText(/SDE.*Black-Scholes.*terminal/);

  await app.tab('Tasks');
  await expect(page.getByRole('row', { name: /sdbs tuned/ })).toContainText(/native.*epochs 60/);

  await app.restart();
  await app.visit('History');
  await app.page.getByRole('link', { name: '1Y exchange option on 2 assets' }).click();
  await expect(app.panel('Comparison')).toContainText('8.765359');
});
