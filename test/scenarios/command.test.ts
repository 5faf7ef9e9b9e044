import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadNetwork } from '../../src-main/library/pricer.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { planTasks } from '../../src-shared/experiment/plan.ts';
import { assignmentsOf } from '../../src-shared/experiment/shared-training.ts';
import { sdbs } from '../support/command.ts';
import { runToEnd, scratch, testWorkbench, textOf } from '../support/workbench.ts';

const example = JSON.parse(readFileSync('examples/scenarios.json', 'utf8'));
const method = {
  method: 'sdbs',
  trainOnce: true,
  epochs: 30,
  batch: 32,
  hidden: [8],
  correctionSamples: 512,
};
const sweep = { parameter: 'vol', asset: 2, values: [0.2, 0.3, 0.4] };

test('cases share a training only where they differ in what a family follows', () => {
  const cases = [{}, { option: { strike: 90, maturity: 2 } }, { option: { right: 'put' } }];
  const experiment = parseExperiment({
    ...example,
    cases,
    sweep,
    methods: [method, { method: 'ju' }],
  });
  const shared = assignmentsOf(planTasks(experiment)).filter((it) => it.cases);
  expect(shared.map(({ members }) => members)).toEqual([
    [0, 2, 4, 6, 8, 10],
    [12, 14, 16],
  ]);
  expect(shared[0].problem.option).toMatchObject({ strike: 95, maturity: 2 });
  expect(shared[0].settings.ranges).toEqual({ spot: 0, vol: 0.334, correlation: 0 });
});

test('a sweep trains one network, which moves as weights and prices a file', async () => {
  const { database, folder, path, write } = scratch();
  const methods = [{ method: 'quadrature' }, method];
  const workbench = testWorkbench({ database });
  const { results } = await runToEnd(workbench, { ...example, sweep, methods });
  expect(results.flatMap(({ hasNetwork }, task) => (hasNetwork ? task : []))).toEqual([1]);
  for (const task of [1, 3, 5]) {
    const [{ corrected }, truth] = [results[task], results[task - 1]];
    expect(Math.abs(corrected.price - truth.price)).toBeLessThan(6 * corrected.stderr.price);
    expect(Math.abs(corrected.vega[1] - truth.vega[1])).toBeLessThan(6 * corrected.stderr.vega[1]);
  }

  const { api } = workbench;
  const file = await api.exportNetwork({ id: 1, task: 1 });
  await api.importFile({ file });
  const scenario = { vols: [0.25, 0.35, 0.2], rate: 0.05 };
  const quote = await api.quoteScenario({ id: 1, task: 1, scenario });
  expect(await api.quoteScenario({ id: 2, task: 0, scenario })).toEqual(quote);
  const again = await api.exportNetwork({ id: 2, task: 0 });
  expect(JSON.parse(textOf(again))).toEqual(JSON.parse(textOf(file)));
  const loaded = loadNetwork(textOf(file));
  expect(loaded.quoteScenarios([scenario])[0].price).toBeCloseTo(quote.price, 10);
  expect(loaded.scope.error).toEqual(results[1].familyError);

  const price = (...words) => sdbs('price', '1', '--db', database, '--scenarios', ...words);
  const good = write('good.csv', 'name,vol Gas\n=low,0.2\nhigh,0.9\n');
  const bad = write('bad.csv', 'correlation\n0.5\n-0.9\n');
  const out = path('out.csv');
  const [json] = await Promise.all([price(good, '--json'), price(good, '--out', out)]);
  expect(JSON.parse(json.stdout)).toMatchObject([
    {
      price: expect.closeTo(results[1].price, 9),
      vega: results[1].vega.map((it) => expect.closeTo(it, 9)),
      outside: false,
    },
    { scenario: 'high', outside: true },
  ]);
  expect(json.stderr).toMatch(/from their centre.*vols 25%, 30%(,| and) 20%/);
  expect(await price(bad, '--out', out)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('line 3'),
  });
  expect(readFileSync(out, 'utf8')).toMatch(
    /^\uFEFFscenario,price,delta Oil,.*,vega Coal,outside\r\n'=low,.*,false\r\nhigh,.*,true\r\n$/,
  );
  expect(readdirSync(folder).filter((name) => name.endsWith('.part'))).toEqual([]);
});
