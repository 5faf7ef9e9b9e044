import { expect, it } from 'vitest';
import { exchange } from '../support/experiments.ts';
import { scratch, settled, testWorkbench } from '../support/workbench.ts';

it('computes a missing reference once, and keeps it out of the results', async () => {
  const workbench = testWorkbench({ database: scratch().database });
  const { api } = workbench;
  const { name: _, ...unnamed } = exchange([{ method: 'mc', paths: 1000 }]);
  const { id } = await api.run({ experiment: unnamed });
  const before = await settled(workbench, id);
  expect(before.name).toBe('1Y exchange option on 2 assets');
  expect((await api.list({})).rows[0]).toMatchObject({
    price: before.results[0].price,
    priceMethod: 'mc',
  });

  for (let twice = 0; twice < 2; twice++) {
    expect(await api.addReferences({ ids: [id] })).toEqual({ cases: 0, seconds: 0 });
  }
  expect(await api.show({ id })).toEqual(before);
  const { table } = await api.compare({ ids: [id], options: { across: 'auto' } });
  expect(table.columns.map(({ label }) => label)).toEqual(['mc', 'reference (exact)']);
  expect((await api.report({ id })).price?.source).toMatch(/^From mc\./);
  expect((await api.list({})).rows).toMatchObject([{ priceMethod: 'mc' }]);
});
