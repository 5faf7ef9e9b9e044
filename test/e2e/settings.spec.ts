import { startCommand, type Started } from '../support/command.ts';
import { freePort, hasRedis, startRedis } from '../support/redis-server.ts';
import { expect, test } from './app.ts';
import { EXCHANGE } from './experiments.ts';

test('diagnoses the machine, and restores a backup', async ({ app }) => {
  const { page } = app;
  await app.run(EXCHANGE);
  await app.visit('Settings');
  await expect(page.getByRole('table', { name: 'Findings' })).toContainText(/kernel.*GPU/is);
  const backup = await app.saved(() => app.button('Back up').click());
  await app.call('annotate', { id: 1, name: 'Changed later' });

  await app.open('words.db', 'not a database', () => app.button('Restore').click());
  await app.button('Replace').click();
  await expect(page.getByRole('alert')).toContainText('Nothing was restored');
  await expect(page.getByRole('dialog')).toBeHidden();
  await app.open('backup.db', backup, () => app.button('Restore').click());
  await app.button('Replace').click();
  await expect(page.getByText('Restored backup.db')).toBeVisible();
  await app.visit('History');
  await expect(page.getByRole('row').getByRole('link')).toHaveText(['Exchange']);
});

test('sends runs to a cluster, and lists its workers', async ({ app }, info) => {
  test.skip(!hasRedis, 'redis-server is not installed');
  const redis = await startRedis(info.outputDir, await freePort(), ['--requirepass', 'sesame']);
  const url = redis.url.replace('//', '//:sesame@');
  let worker: Started | undefined;
  try {
    await app.visit('Settings');
    await app.field('Redis address').fill(url);
    await app.button('Connect').click();
    await expect(app.panel('Cluster')).toContainText('No workers are connected');
    await expect(app.panel('Cluster')).not.toContainText('sesame');

    await app.begin(EXCHANGE);
    await expect(app.panel('Queue')).toContainText(/worker/i);
    worker = startCommand(['worker', '--redis', url, '--threads', '1']);
    await expect(app.page.getByRole('main')).toContainText('8.777591');

    await app.visit('Settings');
    await expect(app.page.getByRole('table', { name: 'Workers' })).toContainText('native');
    await app.button('Run here instead').click();
    await expect(app.panel('Cluster')).toContainText('Experiments run on this machine');
  } finally {
    worker?.child.kill();
    await worker?.ended;
    await redis.kill();
  }
});
