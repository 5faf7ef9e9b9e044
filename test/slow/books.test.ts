import { expect, it } from 'vitest';
import { noteBook } from '../../bench/book-cases.ts';
import { runToEnd, testWorkbench } from '../support/workbench.ts';
import { describeWithRedis, testRedis, testWorker } from '../cluster/support.ts';

describeWithRedis('a book', () => {
  it('has the same totals on three workers as here, and the same risk on any number of cores', async () => {
    const { url } = await testRedis();
    const workers = await Promise.all([testWorker(url), testWorker(url), testWorker(url)]);
    const book = { ...noteBook(9), measures: ['vega'], methods: [{ method: 'mc', paths: 1024 }] };
    const [remote, local] = [testWorkbench({ redis: url }), testWorkbench({ threads: 1 })];
    const [there, here] = [await runToEnd(remote, book), await runToEnd(local, book)];
    expect(here.totals?.[0].missing).toEqual([]);
    expect(there.totals).toEqual(here.totals);
    expect(workers.flatMap((worker) => worker.lines('Finished'))).toHaveLength(9);
    const ladder = { id: 1, axes: [{ heading: 'return', moves: [-0.3, 0.01] }], paths: 256 };
    expect(await remote.api.ladder(ladder)).toEqual(await local.api.ladder(ladder));
  });
});
