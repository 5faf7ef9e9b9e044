import { expect, test } from './app.ts';
import { EXCHANGE } from './experiments.ts';

test.beforeEach(({ app }) => app.preset("The paper's exchange option"));

test('explains errors beside the field, and reads 20 and 0.2 alike', async ({ app }) => {
  const { page } = app;
  await app.field('Vol 2').fill('-2%');
  await app.field('Maturity').fill('soon');
  await expect(app.field('Vol 2')).toHaveAttribute('aria-invalid', 'true');
  await expect(app.field('Maturity')).toHaveAccessibleDescription(/must be a number/);
  await expect(app.panel('To fill in or mend')).toContainText(/Maturity: must be.*Vol 2: must be/);
  await expect(app.button('Run')).toBeDisabled();
  for (const typed of ['0.2', '20']) {
    await app.field('Vol 2').fill(typed);
    await app.field('Vol 2').blur();
    await expect(app.field('Vol 2')).toHaveValue('20%');
  }
  await app.field('Maturity').fill('1');

  // Only the method knows that this grid is unstable.
  await page.getByRole('button', { name: /^Finite differences/ }).click();
  await app.field('Time steps').fill('10');
  await expect(app.field('Time steps')).toHaveAccessibleDescription(/at least [\d,]+/);
});

test('presets fill the form, and methods that do not apply say why', async ({ app }) => {
  const { page } = app;
  await expect(app.panel('Payoff')).toContainText('max(S1 − S2, 0)');
  await app.pick(app.button('Presets'), 'Basket of four');
  await expect(app.field('Vol 2')).toHaveValue('120%');
  await expect(app.panel('Payoff')).toContainText('0.25 S4 − 65, 0)');
  await expect(app.button('Add Finite differences')).toBeDisabled();
  await app.button('Add Finite differences').hover({ force: true });
  await expect(page.locator('.n-tooltip')).toContainText(/three|3/);

  await app.field('Product').selectOption('Worst-of');
  await app.field('Call or put').selectOption('Put');
  await expect(app.panel('Payoff')).toContainText('max(118.182% − min(S1, S2, S3, S4), 0)');
  await expect(app.field('Weight 1')).toBeHidden();
  await expect(page.getByRole('listitem', { name: 'Ju' })).toContainText('Left out');
  await app.button('Approximations').click();
  await expect(page.getByRole('menuitem', { name: 'Ju' })).toBeDisabled();
  await app.button('Approximations').click();

  await app.pick(app.button('Presets'), 'Step-down autocallable');
  await app.field('Maturity').fill('1Y');
  await expect(app.panel('Schedule').getByRole('row')).toHaveCount(5);
  await expect(page.getByRole('region', { name: /^Barriers/ })).toContainText('Knock-in');
});

test('prices a blank form as it is typed, and keeps its market by name', async ({ app }) => {
  const { page } = app;
  const price = page.getByRole('status', { name: 'Price' });
  await expect(price).toHaveText('8.777591');
  await app.button('Blank form').click();
  await expect(app.panel('Price')).toContainText('Still to fill in');
  await expect(page.getByRole('alert')).toHaveCount(0);
  const typed = {
    Strike: '100%',
    Maturity: '1',
    Notional: '1m',
    'Spot 1': '5900',
    'Vol 1': '20',
    Rate: '5',
  };
  for (const [label, text] of Object.entries(typed)) await app.field(label).fill(text);
  // Black-Scholes, and N(d₁) of the notional.
  await expect(price).toHaveText('104,505.8');
  await expect(app.panel('Price')).toContainText(/10\.451% of the notional.*636,831/);
  expect((await app.call('list')).total).toBe(0);

  await app.button('Saved markets').click();
  await app.field('Save this market as').fill('Index');
  await page.keyboard.press('Enter');
  await expect(app.button('Use Index')).toBeVisible();
  await page.keyboard.press('Escape');
  await app.pick(app.button('Presets'), 'American put');
  await expect(app.panel('Price')).toContainText('Early exercise adds');
  await app.button('Saved markets').click();
  await app.button('Use Index').click();
  await expect(app.field('Spot 1')).toHaveValue('5900');
});

test('runs real index levels past the settings of another contract', async ({ app }) => {
  for (const name of ['SDBS', 'SDBS', 'Monte Carlo'])
    await app.button(`Remove ${name}`).first().click();
  await app.field('Spot 1').fill('5900');
  await app.field('Spot 2').fill('4950');
  await expect(app.panel('Methods to compare')).toContainText('Takes its defaults');
  await app.field('Product').selectOption('Worst-of');
  await app.button('Run').click();
  await app.expectStatus('done');
  const { name, results } = await app.call('show', { id: 1 });
  expect(name).toBe('1Y worst-of call on 2 assets, strike 100%');
  expect(results.map(({ label, status }) => `${label} ${status}`)).toEqual([
    'exact done',
    'fdm done',
  ]);
});

test('takes pasted cells, and offers the nearest valid correlation', async ({ app }) => {
  const { page } = app;
  await app.field('Product').selectOption('basket');
  await app.paste(app.field('Name 1'), [
    ['Asset', 'Spot', 'Vol', 'Yield', 'Weight'],
    ['Oil', '80,5', '35%', '', '1'],
    ['Gas', '1,200.5', '0.5', '1%', '0.1'],
    ['Coal', '120', '25%', '', '-1'],
  ]);
  await expect(app.field('Name 3')).toHaveValue('Coal');
  await app.paste(app.field('Correlation'), [
    ['', 'Oil', 'Gas', 'Coal'],
    ['Oil', '1', '', ''],
    ['Gas', '0.9', '1', ''],
    ['Coal', '-0.9', '0.9', '1'],
  ]);
  await expect(app.panel('Market').getByRole('alert')).toContainText('impossible');

  await app.button('Show the nearest valid').click();
  await app.button('Keep mine').click();
  await expect(app.field('Correlation 1,3')).toHaveValue('-0.9');
  await app.button('Show the nearest valid').click();
  await app.button('Use this matrix').click();
  await expect(page.getByRole('alert')).toHaveCount(0);

  const { market } = JSON.parse(String(await app.saved(() => app.button('Save file').click())));
  expect(market).toMatchObject({
    spots: [80.5, 1200.5, 120],
    vols: [0.35, 0.5, 0.25],
    dividends: [0, 0.01, 0],
  });
  // By symmetry the nearest matrix has ±ρ everywhere, and 1 − 2ρ is its smallest eigenvalue.
  expect(market.correlation[0][2]).toBeCloseTo(-0.5, 4);
});

test('undoes a paste and a removed asset, and moves between cells', async ({ app }) => {
  const { page } = app;
  const spot = await app.field('Spot 1').inputValue();
  await app.paste(app.field('Name 1'), [
    ['Name', 'Spot', 'Yield', 'Vol'],
    ['Oil', '5,900', '0.8', '35%'],
    ['Gas', '1,200.5', '1%', '50%'],
  ]);
  await expect(app.field('Spot 1')).toHaveValue('5900');
  await expect(app.field('Yield 1')).toHaveValue('0.8%');
  await app.field('Yield 1').fill('0.7');
  await expect(app.panel('Market').getByRole('alert')).toContainText('Write 0.7% or 70%');
  await app.field('Yield 1').fill('0.7%');
  await expect(page.getByRole('alert')).toHaveCount(0);

  await app.field('Yield 1').press('Home');
  await page.keyboard.press('ArrowLeft');
  await expect(app.field('Vol 1')).toBeFocused();
  await page.keyboard.press('ArrowRight');
  await expect(app.field('Yield 1')).toBeFocused();

  await app.button('Remove asset 1').click();
  await page.keyboard.press('Control+z');
  await expect(app.field('Name 1')).toHaveValue('Oil');
  await expect(async () => {
    await page.keyboard.press('Control+z');
    expect(await app.field('Spot 1').inputValue()).toBe(spot);
  }).toPass();
  await page.keyboard.press('Control+Shift+z');
  await expect(app.field('Spot 1')).toHaveValue('5900');
});

test('opens, saves and clones an experiment without loss', async ({ app }) => {
  const { page } = app;
  const open = () => app.button('Open file').click();
  const save = async () =>
    JSON.parse(String(await app.saved(() => app.button('Save file').click())));
  const experiment = {
    ...EXCHANGE,
    seed: 7,
    cases: [
      { label: 'low', market: { spots: [20, 60] } },
      { option: { type: 'best-of', strike: 55, right: 'put' } },
    ],
    methods: [
      { method: 'exact' },
      { method: 'mc', paths: 1000, sampler: 'sobol', antithetic: true },
    ],
  };

  await app.open('typo.json', JSON.stringify({ ...experiment, sede: 1 }), open);
  await expect(page.getByRole('alert')).toContainText('seed');
  await app.open('good.json', JSON.stringify(experiment), open);
  await expect(app.field('Spots of case 1')).toHaveValue('20, 60');
  expect(await save()).toEqual(experiment);

  await app.button('Run').click();
  await app.expectStatus('done');
  await app.visit('Set-up');
  await app.field('Seed').fill('8');
  await app.visit('History');
  await app.button('Clone').click();
  await expect(app.field('Seed')).toHaveValue('7');
  expect(await save()).toEqual(experiment);
  await app.button('Undo').last().click();
  await expect(app.field('Seed')).toHaveValue('8');
});

test('builds a market from a price history', async ({ app }) => {
  const { page } = app;
  const open = () => app.button('From price history').click();
  const dialog = page.getByRole('dialog');
  const [oil, gas] = [
    [80.5, 81.25, 79.75, 82.5, 83.25],
    [3.1, 3.05, 3.2, 3.15, 3.3],
  ];
  const lines = oil.map((price, i) =>
    `${13 + i}.01.2025;${price};${gas[i]}`.replace(/(;\d+)\./g, '$1,'),
  );
  const text = ['Closing prices', 'Date;Oil;Gas', '20.01.2025;84,0;', ...lines.reverse()].join(
    '\r\n',
  );

  await app.open('words.csv', 'no,prices\nin,here\n', open);
  await expect(dialog.getByRole('alert')).toContainText(/date/i);
  await app.button('Cancel').click();

  await app.open('prices.csv', Buffer.from(`\ufeff${text}`, 'utf16le'), open);
  await expect(dialog).toContainText('5 rows from 2025-01-13 to 2025-01-17');
  await expect(dialog).toContainText('1 row with a gap left out');
  await expect(dialog.getByLabel('Encoding', { exact: true })).toHaveAttribute(
    'placeholder',
    'utf-16le',
  );
  await dialog.getByLabel('Rows a year', { exact: true }).fill('365');
  await page.keyboard.press('Enter');
  await expect(dialog).toContainText('at 365 a year');
  const coal = [
    'Date,Close,Volume',
    ...oil.map((price, i) => `2025-01-${13 + i},${price + 9},900`),
  ];
  await app.open('Coal.csv', coal.join('\n'), () => app.button('Join another file').click());
  await expect(dialog.getByRole('table', { name: 'Prices' })).toContainText('Coal');
  await dialog.getByLabel('Rows a year', { exact: true }).fill('');
  await dialog.locator('.n-select').click();
  for (const name of ['Oil', 'Gas']) {
    await page.locator('.n-base-select-option', { hasText: name }).click();
  }
  await dialog.getByRole('heading').first().click();
  await expect(dialog.getByRole('table', { name: 'Prices' })).toContainText(/OilGasSpot/);
  await app.button('Use this market').click();
  await expect(app.field('Name 2')).toHaveValue('Gas');

  const returns = oil.slice(1).map((price, i) => Math.log(price / oil[i]));
  const mean = returns.reduce((a, b) => a + b) / 4;
  const variance = returns.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 3;
  const { market } = JSON.parse(String(await app.saved(() => app.button('Save file').click())));
  expect(market.spots).toEqual([83.25, 3.3]);
  expect(market.vols[0]).toBeCloseTo(Math.sqrt(252 * variance), 3);
});

test('pages through a basket of many assets', async ({ app }) => {
  await app.field('Product').selectOption('best-of');
  await app.paste(
    app.field('Spot 1'),
    Array.from({ length: 30 }, (_, i) => [`${100 + i}`, '20%']),
  );
  await app.field('Spot 12').press('Enter');
  await expect(app.field('Spot 13')).toBeFocused();
  await expect(app.field('Spot 13')).toHaveValue('112');
  await app.button('Remove asset 13').click();
  await expect(app.field('Spot 13')).toHaveValue('113');
  await app.button('Add asset').click();
  await app.field('Spot 30').fill('-1');
  await expect(app.panel('Market').getByRole('alert')).toContainText('Spot 30: must be above 0');
});
