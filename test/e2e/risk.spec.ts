import { expect, test, type App } from './app.ts';

// An exchange option is proportional to both spots together. At 60 and 60, this one is worth 8.7776.
const exchange = { type: 'exchange', maturity: 1 };
const market = {
  rate: 0.1,
  names: ['A', 'B'],
  spots: [60, 60],
  vols: [0.4, 0.2],
  correlation: 0.4,
};
const trades = [
  { label: 'Long', quantity: 300, option: exchange },
  { label: 'Short', assets: ['B', 'A'], quantity: -200, option: exchange },
];
const book = {
  name: 'Two swaps',
  market,
  trades,
  measures: ['vega'],
  methods: [{ method: 'exact' }],
};

const view = (app: App, name: string) => app.page.getByLabel('Analysis').getByText(name).click();
const exported = async (app: App, panel: string) =>
  String(await app.saved(() => app.pick(app.button('Export', app.panel(panel)), 'CSV')));

test("a book's totals open into its trades, and its risk is kept and exported", async ({ app }) => {
  const { page } = app;
  const later = await app.call('run', {
    experiment: { ...book, market: { ...market, spots: [66, 66] } },
  });
  await app.run(book);
  await expect(app.panel('Totals (exact)')).toContainText('877.759');
  await app
    .panel('Totals by asset')
    .getByRole('row', { name: 'B' })
    .getByRole('button')
    .first()
    .click();
  await expect(app.panel('Delta in B by trade')).toContainText(/Long.*Short/);

  await app.tab('Risk');
  await expect(app.panel('P&L ladder')).toContainText('175.6');
  expect(await exported(app, 'P&L ladder')).toMatch(
    /A book of 2 trades.*rate 10%[^]*^0%,-175\.55.*,0,.*,175\.55/im,
  );
  await app.field('Down').selectOption('Spot');
  await expect(page.getByRole('alert')).toContainText('Both axes move the same thing');

  await view(app, 'Scenarios and VaR');
  const open = (text: string) =>
    app.open('s.csv', text, () => app.button('Open scenarios').click());
  await open('name;return\na;1,234');
  await expect(page.getByRole('alert')).toContainText('“Decimal mark”');
  await open(['return', ...Array.from({ length: 100 }, (_, k) => `${-(k + 1) / 10}%`)].join('\n'));
  await app.tab('Book');
  await app.tab('Risk');
  await expect(app.panel('Value at risk at 99%')).toContainText('87.78');
  await expect(app.panel('Shares by trade')).toContainText(/Long\s*263\.3.*Short\s*-175\.6/);
  expect((await exported(app, 'The worst 12 of 100 scenarios')).match(/^line \d+,/gm)).toHaveLength(
    100,
  );

  await view(app, 'P&L explained');
  await app.field('Later run').selectOption(`#${later.id} Two swaps`);
  await app.button('Calculate').click();
  await expect(app.panel('P&L explained')).toContainText(/Spots\s*87\.78/);

  await view(app, 'Exposure');
  await app.field('Paths').fill('256');
  await app.field('Times').fill('0, 6M');
  await app.button('Calculate').click();
  await expect(app.panel('Exposure')).toContainText(/0\.000\s*878/);
});
