// The files beside this one hold what releases computed. Never make one anew.
import { copyFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadNetwork } from '../../src-main/library/pricer.ts';
import { price } from '../../src-main/pricing/price.ts';
import { plainContext } from '../../src-main/pricing/solver.ts';
import { parseExperiment, parseProblem } from '../../src-shared/experiment/experiment-schema.ts';
import { planTasks } from '../../src-shared/experiment/plan.ts';
import { scratch, settled, testWorkbench } from '../support/workbench.ts';
import { expectDigits, networkCalls, pinned } from './support.ts';

describe.each(pinned('release-1.json').cases)(
  "the first release's digits of a $option.type",
  ({ market, option, results }) => {
    test.each(results)('$settings', async ({ settings, seed, valuation }) => {
      const [task] = planTasks(parseExperiment({ seed: 7, market, option, methods: [settings] }));
      expect(task.seed).toBe(seed);
      const found = (await price({ problem: task.problem, settings }, plainContext(seed)))
        .valuation;
      // Training is in float32, whose sums are ordered by the processor's vector width.
      const tolerance = found.device === valuation.device ? 1e-12 : 2e-2;
      expectDigits(found, valuation, tolerance, tolerance * valuation.price);
    });
  },
);

test.each(pinned('release-2.json').runs)(
  "the second release's digits of $name by $settings.method, case %#",
  async ({ market, option, settings, measures, seed, valuation }) => {
    const problem = parseProblem({ market, option });
    const found = (await price({ problem, settings, measures }, plainContext(seed))).valuation;
    const size = Math.abs(valuation.price);
    if (found.device === valuation.device) expectDigits(found, valuation, 1e-10, 1e-3 * size);
    else expectDigits(found, { price: valuation.price }, 2e-2, size);
  },
);

test.each(networkCalls(false))(
  'released weights of the form $file.form answer as they did: $name, $call',
  ({ file, call, args, answer }) => {
    const network = loadNetwork(file);
    const found = network[call](...args);
    if (call === 'quoteBatch' && file.problem.option.memory) {
      // The second point misses a coupon on an observation date, which that release overlooked.
      const justAfter = (missedCoupons) =>
        network.quoteBatch({ ...args[0], times: [1 + 2e-9], state: { missedCoupons } });
      expect(found.price[1]).toBeCloseTo(justAfter(1).price[1], 4);
      expect(answer.price[1]).toBeCloseTo(justAfter(0).price[1], 4);
      for (const key of Object.keys(answer)) found[key][1] = answer[key][1];
    }
    // These two were trained so little that they break no-arbitrage limits, which is now marked.
    if (call === 'quoteBatch' && file.form === 'raw') answer.outside[1] = true;
    if (call === 'quoteBatch' && file.form === 'standardized') answer.outside.fill(true);
    if (call === 'quoteScenarios' && file.form === 'standardized') answer[0].outside = true;
    expectDigits(found, answer, 1e-9, 1e-2);
  },
);

test('a database of format 3 opens whole, and its paused training goes on', async () => {
  const { records, quotes, markets, paused } = pinned('format-3.json');
  const { database } = scratch();
  copyFileSync(new URL('format-3.db', import.meta.url), database);
  const workbench = testWorkbench({ database });
  const { api } = workbench;
  for (const record of records) expect(await api.show({ id: record.id })).toMatchObject(record);
  expect(await api.markets()).toMatchObject(markets);
  for (const { request, answer, losses } of quotes) {
    expectDigits(await api.quote(request), answer, 1e-9, 1e-2);
    expect(await api.losses({ id: request.id, task: request.task })).toHaveLength(losses);
  }
  await api.resume({ id: paused });
  const [{ corrected }] = (await settled(workbench, paused)).results;
  // By `fdm`.
  expect(Math.abs(corrected.price - 10.4601)).toBeLessThan(5 * corrected.stderr.price + 5e-3);
});
