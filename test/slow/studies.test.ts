import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { price } from '../../src-main/pricing/price.ts';
import { checkNetwork } from '../../src-main/validation/check.ts';
import { resolveCase } from '../../src-shared/experiment/cases.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { sdbs, until } from '../support/command.ts';
import { digits, exchange, tinyNetwork } from '../support/experiments.ts';
import { scratch, testCommand, testStore } from '../support/workbench.ts';

it("checks a callable note's network on curves, a surface and a cash dividend", async () => {
  const smile = [0.3, 0.25, 0.2, 0.18];
  const market = {
    rate: { times: [0.5, 2], rates: [0.02, 0.05] },
    spots: [50],
    vols: [{ times: [0.5, 1], moneyness: [0.6, 0.8, 1, 1.2], vols: [smile, smile] }],
    dividends: [{ cash: [{ time: 0.4, amount: 1.5 }] }],
  };
  const option = {
    type: 'autocallable',
    fixings: 'spots',
    notional: 100,
    maturity: 1,
    observations: { every: '3M' },
    coupon: 0.02,
    couponBarrier: 0.8,
    memory: true,
    knockIn: 0.7,
    issuerCall: true,
  };
  const settings = { method: 'sdbs', epochs: 600, correctionSamples: 0 };
  const problem = resolveCase(parseExperiment({ market, option, methods: [settings] }));
  const { network } = await price({ problem, settings });
  const { reference, rms, map, hedge } = await checkNetwork(network, 0.25);
  expect(reference.method).toBe('fdm');
  // A coupon is worth 2, so a reference in another state or period would be further off.
  expect(rms).toBeLessThan(0.3);
  expect(map.some(({ time }) => time > 0.5)).toBe(true);
  const spreads = [hedge.unhedged, ...hedge.frequencies.map(({ deviation }) => deviation)];
  expect(spreads).toEqual(spreads.toSorted((a, b) => b - a));
  expect(spreads.at(-1)).toBeLessThan(hedge.unhedged / 4);
});

it('keeps a check with its run and in its report, which runs again', async () => {
  const { write, path, database } = scratch();
  const json = async (...args) =>
    JSON.parse((await sdbs(...args, '--json', '--db', database)).stdout);
  const ran = await json(
    'run',
    write('e.json', exchange([tinyNetwork(50)], { name: 'a < "b" & c' })),
  );
  const { points, worst, worstAt, hedge } = await json('check', '1');
  const at = ['--spots', worstAt.spots.join(), '--time', String(worstAt.time)];
  const quote = await json('price', '1', ...at, '--error-bar');
  const miss = Math.abs(quote.price - quote.corrected.price) - worst;
  expect(Math.abs(miss)).toBeLessThan(5 * quote.corrected.stderr.price);
  expect(hedge.reference).toBeLessThan(hedge.deviation);

  await sdbs('export', '1', '--out', path('report.html'), '--db', database);
  expect(readFileSync(path('report.html'), 'utf8')).toContain(
    `${points.toLocaleString('en')} points`,
  );
  const again = await json('run', path('report.html'));
  expect([again.name, digits(again)]).toEqual([ran.name, digits(ran)]);
});

it('finishes a study of 200 tasks after a kill, with the digits of an unbroken one', async () => {
  const { write, database } = scratch();
  const study = exchange([{ method: 'mc' }], {
    repeats: 50,
    sweep: { setting: 'paths', values: [1e4, 2e4, 4e4, 8e4] },
  });
  const store = testStore(database);
  const started = testCommand([
    'run',
    write('study.json', study),
    '--db',
    database,
    '--threads',
    '1',
  ]);
  await until('some tasks to end', () => store.history.find(1)?.finishedCount > 20);
  started.child.kill('SIGKILL');
  await started.ended;
  expect(store.history.find(1).finishedCount).toBeLessThan(200);

  const { statistics } = JSON.parse((await sdbs('resume', '1', '--json', '--db', database)).stdout);
  expect(statistics.map(({ seeds }) => seeds)).toEqual([50, 50, 50, 50]);
  expect((await sdbs('verify', '1', '--db', database)).code).toBe(0);
});
