import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { Worker } from 'bullmq';
import { expect, it, onTestFinished } from 'vitest';
import { KEYS, QUEUE } from '../../src-main/jobs/cluster/protocol.ts';
import { APP_VERSION } from '../../src-main/jobs/version.ts';
import { planTasks } from '../../src-shared/experiment/plan.ts';
import { sdbs, until } from '../support/command.ts';
import { digits, exchange, tinyNetwork } from '../support/experiments.ts';
import { freePort } from '../support/redis-server.ts';
import { runToEnd, scratch, settled, testCommand } from '../support/workbench.ts';
import { testStore, testWorkbench, textOf } from '../support/workbench.ts';
import { describeWithRedis, testQueue, testRedis, testWorker } from './support.ts';

describeWithRedis('a cluster', () => {
  it('spreads an ensemble over two workers, and gives the digits of a local run', async () => {
    const { url } = await testRedis();
    const workbench = testWorkbench();
    const { api } = workbench;
    const experiment = exchange([
      tinyNetwork(150, { models: 4 }),
      { method: 'mc', paths: 1e5 },
      tinyNetwork(50, { learningRate: 1e12 }),
    ]);
    const local = await runToEnd(workbench, experiment);

    expect(await api.setCluster({ url })).toMatchObject({
      workers: [],
      problem: expect.stringContaining('No workers'),
    });
    const { id } = await api.run({ experiment });
    await until('the notice', async () => (await api.queue())[0].notice?.includes('No workers'));
    const workers = await Promise.all([testWorker(url), testWorker(url)]);
    expect((await api.cluster()).workers).toMatchObject(
      [1, 1].map((threads) => ({ threads, version: APP_VERSION })),
    );

    const remote = await settled(workbench, id);
    expect(remote.results.map((result) => result.status)).toEqual(['done', 'done', 'failed']);
    expect(digits(remote)).toEqual(digits(local));
    expect(await api.losses({ id, task: 0 })).toEqual(await api.losses({ id: 1, task: 0 }));
    expect(await api.exportNetwork({ id, task: 0 })).toEqual(
      await api.exportNetwork({ id: 1, task: 0 }),
    );
    for (const worker of workers) expect(worker.lines('Finished sdbs')).not.toEqual([]);
    expect(await testQueue(url).jobCount()).toBe(0);
  });

  it('pauses with a checkpoint, hands a part from worker to worker, and cancels', async () => {
    const { url } = await testRedis();
    const { database } = scratch();
    const { api } = testWorkbench({ database, redis: url });
    const { jobCount } = testQueue(url);
    const first = await testWorker(url);
    await api.run({ experiment: exchange([tinyNetwork(1e8, { models: 2 })]) });
    await until('progress', async () => (await api.queue())[0].fraction > 0);
    await api.pause({ id: 1 });
    expect((await api.show({ id: 1 })).status).toBe('interrupted');
    expect(testStore(database).runs.savedParts(1)).toMatchObject([
      { part: 0, checkpoint: expect.any(String) },
    ]);
    expect(await jobCount()).toBe(0);

    await api.resume({ id: 1 });
    expect(await until('a second start', () => first.lines('Started')[1])).toContain(
      'from its checkpoint',
    );
    await first.close();
    expect(first.lines('Handed back')).toHaveLength(1);
    const second = await testWorker(url);
    expect(await until('the takeover', () => second.lines('Started')[0])).toContain(
      'from its checkpoint',
    );

    await api.cancel({ id: 1 });
    expect((await api.show({ id: 1 })).status).toBe('cancelled');
    await until('the worker to stop', () => second.lines('Ended').length);
    expect(second.lines('Started')).toHaveLength(1);
  });

  it('works on while the desktop is closed, and a result that comes twice is stored once', async () => {
    const { url } = await testRedis();
    const { database } = scratch();
    const { queue, jobCount } = testQueue(url);
    const before = testWorkbench({ database, redis: url });
    await before.api.run({ experiment: exchange([{ method: 'exact' }, tinyNetwork(20)]) });
    await until('the jobs', async () => (await jobCount()) === 2);
    await before.close();

    const worker = await testWorker(url);
    await until('the results', async () => (await queue.getCompletedCount()) === 2);
    await worker.close();
    const twice = (await queue.getCompleted()).find(
      (job) => job.data.order.settings.method === 'exact',
    )!;
    testStore(database).runs.finishTask(
      { id: 1, task: 0 },
      { status: 'done', seconds: 7, valuation: JSON.parse(twice.returnvalue.json) },
    );

    const after = testWorkbench({ database, redis: url });
    await after.api.resume({ id: 1 });
    expect(await settled(after, 1)).toMatchObject({
      status: 'done',
      finishedCount: 2,
      results: [{ seconds: 7 }, { hasNetwork: true }],
    });
    expect(await jobCount()).toBe(0);
  });

  it('keeps several runs of many parts apart, through a quit, a cancel, a pause and a resume', async () => {
    const { url } = await testRedis();
    const { database } = scratch();
    const { queue, redis, jobCount } = testQueue(url);
    const values = Array.from({ length: 30 }, (_, i) => 40 + i);
    const experiment = exchange([{ method: 'exact' }], { sweep: { parameter: 'spot', values } });
    const before = testWorkbench({ database, redis: url });
    for (let run = 1; run <= 5; run++) await before.api.run({ experiment });
    await until('the jobs', async () => (await jobCount()) === 150);
    await before.api.cancel({ id: 4 });
    await before.api.pause({ id: 5 });
    expect(await jobCount()).toBe(90);
    await before.api.resume({ id: 5 });
    await until('the resumed jobs', async () => (await jobCount()) === 120);
    await before.close();

    const uidOf = (id) =>
      testStore(database).db.get('SELECT uid FROM experiments WHERE id = ?', id);
    const [next] = await queue.getWaiting(0, 0);
    expect(next.id).toBe(`${(uidOf(5) as { uid: string }).uid}_0_0`);
    const workers = await Promise.all([testWorker(url), testWorker(url), testWorker(url)]);
    await until('the results', async () => (await queue.getCompletedCount()) === 120);

    // The results of the other runs lie before and after each run's own.
    const after = testWorkbench({ database, redis: url });
    await after.api.resume({ id: 2 });
    expect(await settled(after, 2)).toMatchObject({ status: 'done', finishedCount: 30 });
    await after.api.resume({ id: 1 });
    await after.api.pause({ id: 1 });
    expect((await after.api.show({ id: 1 })).finishedCount).toBe(30);
    for (const id of [3, 5]) await after.api.cancel({ id });
    expect(await jobCount()).toBe(0);
    expect(await redis.scard(KEYS.stop)).toBe(0);
    expect(workers.flatMap((worker) => worker.lines('Finished'))).toHaveLength(120);
  });

  it('says when Redis is away, and goes on after it restarts empty', async () => {
    const port = await freePort();
    const url = `redis://127.0.0.1:${port}`;
    const workbench = testWorkbench({ redis: url });
    const { api } = workbench;
    const experiment = exchange([{ method: 'exact' }, tinyNetwork(20_000)]);
    await expect(api.run({ experiment })).rejects.toThrow(`Cannot reach Redis at ${url}`);
    expect((await api.list({})).total).toBe(0);

    const server = await testRedis(port);
    const worker = await testWorker(url);
    await api.run({ experiment });
    await until('the first result', async () => (await api.show({ id: 1 })).finishedCount > 0);
    await server.kill();
    await until('the notice', async () =>
      (await api.queue())[0].notice?.includes('Cannot reach Redis'),
    );
    await testRedis(port);
    const remote = await settled(workbench, 1);
    expect(worker.lines('Started exact')).toHaveLength(1);
    await api.setCluster({ url: null });
    expect(digits(remote)).toEqual(digits(await runToEnd(workbench, experiment)));
    await worker.close();
  });

  it('has workers that refuse other versions and malformed tasks', async () => {
    const { url } = await testRedis();
    const { queue, redis } = testQueue(url);
    const worker = await testWorker(url);
    const order = { ...planTasks(exchange([{ method: 'exact' }]))[0], part: 0 };
    const reasonFor = async (data: unknown) => {
      const { id } = await queue.add('part', data);
      return until('the refusal', async () => (await queue.getJob(id!))?.failedReason);
    };
    expect(await reasonFor({ version: '0.0.1', order })).toMatch(
      /runs version .* refused a task of version 0\.0\.1/,
    );
    expect(await reasonFor('nonsense')).toContain('malformed');
    expect(await reasonFor({ version: APP_VERSION, order: { ...order, part: 5 } })).toContain(
      'no part 5',
    );
    const settings = { method: 'mc', paths: 1e30 };
    expect(await reasonFor({ version: APP_VERSION, order: { ...order, settings } })).toContain(
      'settings.paths',
    );

    // With a worker of that version about, the task is left for it.
    const other = { name: 'other', version: '0.0.1', engine: 'native', threads: 1 };
    await redis
      .multi()
      .sadd(KEYS.workers, 'other')
      .set(KEYS.worker('other'), JSON.stringify(other))
      .exec();
    await queue.add('part', { version: '0.0.1', order });
    await until('the task to be put back', () => queue.getDelayedCount());
    expect(worker.lines('Started')).toEqual([]);
  });

  it('fails a task whose result is malformed', async () => {
    const { url } = await testRedis();
    const answers = [
      { price: 1 },
      { json: '{', seconds: 1 },
      { json: '{"price":1,"delta":["x"],"gamma":[],"theta":0}', seconds: 1 },
    ];
    const options = { connection: testQueue(url).redis, prefix: QUEUE.prefix };
    const faulty = new Worker(QUEUE.name, async () => answers.shift(), options);
    onTestFinished(() => faulty.close());
    const sweep = { parameter: 'spot' as const, values: [50, 60, 70] };
    const { results } = await runToEnd(
      testWorkbench({ redis: url }),
      exchange([{ method: 'exact' }], { sweep }),
    );
    expect(results.map(({ status, price }) => [status, price])).toEqual(
      Array(3).fill(['failed', undefined]),
    );
  });

  it('takes a password and TLS from the URL, and writes the password nowhere', async () => {
    const { path, write, folder, database } = scratch();
    const certificate = [
      '-subj',
      '/CN=test',
      '-addext',
      'subjectAltName=IP:127.0.0.1',
      '-days',
      '1',
    ];
    const files = ['-keyout', path('key.pem'), '-out', path('ca.pem')];
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', ...certificate, ...files],
      { stdio: 'ignore' },
    );
    const port = await freePort();
    const tls = [
      '--tls-port',
      `${port}`,
      '--tls-cert-file',
      path('ca.pem'),
      '--tls-key-file',
      path('key.pem'),
    ];
    await testRedis(port, [
      '--port',
      '0',
      ...tls,
      '--tls-auth-clients',
      'no',
      '--requirepass',
      'open/sesame',
    ]);
    const shown = `rediss://127.0.0.1:${port}?ca=${encodeURIComponent(path('ca.pem'))}`;
    const withPassword = (password: string) => shown.replace('//', `//:${password}@`);
    const url = withPassword('open%2Fsesame');

    const worker = testCommand(['worker', '--redis', url, '--threads', '1']);
    const run = await sdbs(
      'run',
      write('e.json', exchange([{ method: 'exact' }])),
      '--redis',
      url,
      '--db',
      database,
      '--json',
    );
    expect(JSON.parse(run.stdout).results[0].price).toBeCloseTo(8.777591, 6);

    const { api } = testWorkbench({ database });
    const problemWith = async (url: string) => (await api.setCluster({ url })).problem;
    expect(await problemWith(withPassword('sesame'))).toBe(
      `Redis at ${shown} refused the password.`,
    );
    expect(await problemWith(url.split('?')[0])).toContain('failed the TLS check');
    expect(await problemWith(`redis://127.0.0.1:${port}`)).toContain('Cannot reach');
    expect(await api.setCluster({ url })).toMatchObject({ url: shown, workers: [{ threads: 1 }] });
    expect((await testWorkbench({ database }).api.cluster()).problem).toContain('needs a password');

    worker.child.kill('SIGTERM');
    const logs = await worker.ended;
    expect(logs).toMatchObject({ code: 0, stderr: expect.stringContaining('Finished exact') });
    const stored = readdirSync(folder).filter((name) => name.startsWith('lab.db'));
    const exported = textOf(await api.exportResults({ ids: [1], format: 'json' }));
    const written = [
      logs.stderr,
      run.stdout,
      run.stderr,
      exported,
      ...stored.map((name) => readFileSync(path(name), 'latin1')),
    ];
    expect(written.join()).not.toContain('sesame');
  });
});
