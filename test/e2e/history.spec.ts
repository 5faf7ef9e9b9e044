import Database from 'better-sqlite3';
import { DATABASE, expect, test } from './app.ts';
import { ENDLESS, EXCHANGE } from './experiments.ts';

test('renames, tags, finds, sorts and deletes with undo', async ({ app }) => {
  const { page } = app;
  const names = page.getByRole('row').getByRole('link');
  await app.run(EXCHANGE);
  await app.run({
    ...EXCHANGE,
    name: 'Rainbow',
    market: { ...EXCHANGE.market, names: ['Gold', 'Oil'] },
    option: { type: 'best-of', maturity: 1, strike: 60 },
  });
  await app.visit('History');
  await expect(names).toHaveText(['Rainbow', 'Exchange']);

  await app.button('Rename, tag or add notes').last().click();
  await app.field('Name').fill('Baseline');
  await app.field('Tags').fill('desk, q3');
  await app.field('Notes').fill('Agreed with Margrabe');
  await app.button('Save').click();
  await expect(names).toHaveText(['Rainbow', 'Baseline']);
  await page.getByRole('columnheader', { name: 'Name' }).click();
  await expect(names).toHaveText(['Baseline', 'Rainbow']);

  await app.button('Price').press('Enter');
  await expect(page.getByRole('row').nth(1)).toContainText(/exchange option.*8\.777591/);
  await app.field('Search').fill('gold');
  await expect(names).toHaveText(['Rainbow']);
  await app.field('Search').fill('margrabe');
  await expect(names).toHaveText(['Baseline']);
  await app.field('Status').selectOption('failed');
  await app.button('Clear the filters').click();
  await app.field('Contract').selectOption('Best-of');
  await expect(names).toHaveText(['Rainbow']);
  await app.field('Contract').selectOption('Any');
  await app.field('Tag').selectOption('q3');
  await expect(names).toHaveText(['Baseline']);
  await app.field('Tag').selectOption('Any');
  await expect(names).toHaveCount(2);

  await app.button('Delete').first().click();
  await expect(names).toHaveText(['Rainbow']);
  await app.button('Undo').click();
  await expect(names).toHaveText(['Baseline', 'Rainbow']);

  const tickFirst = () => page.getByRole('row').nth(1).getByRole('checkbox').click();
  await tickFirst();
  await app.field('Search').fill('gold');
  await expect(names).toHaveText(['Rainbow']);
  await tickFirst();
  await app.button('Delete selected').click();
  await expect(page.getByRole('dialog')).toContainText('not shown now: #1');
  await app.button('Not now').click();
  await names.click();
  await app.button('Delete').click();
  await expect(app.button('Compare')).toBeDisabled();
  expect((await app.call('list')).rows).toMatchObject([{ name: 'Baseline' }]);
});

test('shows 10,000 experiments a page at a time', async ({ app }, info) => {
  await app.run(EXCHANGE);
  // Copying the row is far quicker than running or importing that many.
  const db = new Database(info.outputPath(DATABASE));
  const others = "SELECT group_concat(name) FROM pragma_table_info('experiments') WHERE NOT pk";
  const columns = db.prepare(others).pluck().get();
  db.exec(`
    WITH RECURSIVE copies(n) AS (SELECT 2 UNION ALL SELECT n + 1 FROM copies WHERE n < 10000)
    INSERT INTO experiments (${columns}) SELECT ${columns} FROM experiments, copies;
    UPDATE experiments SET name = 'Copy ' || id WHERE id > 1`);
  db.close();
  await app.visit('History');

  const names = app.page.getByRole('row').getByRole('link');
  await expect(app.page.getByText('10,000 experiments')).toBeVisible();
  await expect(names).toHaveCount(50);
  await app.page.locator('main > footer').getByText('200', { exact: true }).click();
  await expect(names.last()).toHaveText('Exchange');
});

test('the queue pauses, resumes and cancels, and a crash leaves a run to resume', async ({
  app,
}) => {
  await app.begin(ENDLESS);
  await expect(app.panel('Queue')).toContainText(/Endless.*\d+% · .* left/s);
  await app.button('Pause', app.panel('Queue')).click();
  await app.expectStatus('interrupted');
  await app.button('Resume').click();
  await app.expectStatus('running');

  await app.restart('crash');
  await app.visit('History');
  await app.page.getByRole('link', { name: 'Endless' }).click();
  await app.expectStatus('interrupted');
  await app.button('Resume').click();
  await app.button('Cancel', app.panel('Queue')).click();
  await app.expectStatus('cancelled');
  await expect(app.button('Cancel', app.panel('Queue'))).toBeHidden();
});
