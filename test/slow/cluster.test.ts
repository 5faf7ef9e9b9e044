import { expect, it } from 'vitest';
import { describeWithRedis, testQueue, testRedis, testWorker } from '../cluster/support.ts';
import { groupMembers, until } from '../support/command.ts';
import { digits, exchange, tinyNetwork } from '../support/experiments.ts';
import { runToEnd, scratch, settled, testCommand } from '../support/workbench.ts';
import { testStore, testWorkbench } from '../support/workbench.ts';

describeWithRedis('a cluster on long tasks', () => {
  const bermudan = exchange([{ method: 'sdbs', epochs: 45_000, correctionSamples: 4096 }], {
    option: { type: 'worst-of', right: 'put', strike: 60, maturity: 1, exercise: { every: 0.25 } },
  });

  // Each must outlast the first checkpoint, which comes after 2 s, on a fast machine too.
  it.each([
    ['A European network', exchange([tinyNetwork(200_000)])],
    ['A Bermudan', bermudan],
  ])("%s goes on from a killed worker's checkpoint, to the same digits", async (_, experiment) => {
    const { url } = await testRedis();
    const { database } = scratch();
    const workbench = testWorkbench({ database, redis: url });
    const saved = testStore(database).runs;
    const args = ['worker', '--redis', url, '--threads', '1', '--lease', '3'];
    const first = testCommand(args);
    await workbench.api.run({ experiment });
    await until('a checkpoint', () => saved.savedParts(1).length);
    const second = testCommand(args);
    first.child.kill('SIGKILL');

    const remote = await settled(workbench, 1);
    expect(second.output.stderr).toContain('from its checkpoint');
    expect(groupMembers(first.child.pid!)).toEqual([]);
    await workbench.api.setCluster({ url: null });
    expect(digits(remote)).toEqual(digits(await runToEnd(workbench, experiment)));
    expect(await workbench.api.losses({ id: 1, task: 0 })).toEqual(
      await workbench.api.losses({ id: 2, task: 0 }),
    );
  });

  it('computes each part once, however often runs on three workers are paused', async () => {
    const { url } = await testRedis();
    const { jobCount } = testQueue(url);
    const workers = await Promise.all([testWorker(url), testWorker(url), testWorker(url)]);
    const workbench = testWorkbench({ redis: url });
    const { api } = workbench;
    const sweep = { parameter: 'spot' as const, values: [...Array(100).keys()].map((i) => i + 20) };
    const experiment = exchange([{ method: 'mc', paths: 1e4 }], { sweep });
    const finished = () => workers.flatMap((worker) => worker.lines('Finished'));
    for (let run = 1; run <= 3; run++) await api.run({ experiment });
    for (const [id, count] of [
      [1, 20],
      [1, 50],
      [2, 120],
      [3, 150],
      [3, 200],
    ]) {
      await until(`${count} parts`, () => finished().length >= count);
      await api.pause({ id });
      await api.resume({ id });
    }
    const remote = await Promise.all([1, 2, 3].map((id) => settled(workbench, id)));
    expect(finished()).toHaveLength(300);
    expect(await jobCount()).toBe(0);
    await api.setCluster({ url: null });
    const local = digits(await runToEnd(workbench, experiment));
    for (const run of remote) expect(digits(run)).toEqual(local);
  });

  it('spreads one Monte Carlo run over the workers, to the same digits', async () => {
    const { url } = await testRedis();
    const workers = await Promise.all([testWorker(url), testWorker(url)]);
    const experiment = exchange([{ method: 'mc', paths: 3e8 }]);
    const remote = await runToEnd(testWorkbench({ redis: url }), experiment);
    for (const worker of workers) expect(worker.lines('Finished mc')).not.toEqual([]);
    expect(digits(remote)).toEqual(digits(await runToEnd(testWorkbench(), experiment)));
  });
});
