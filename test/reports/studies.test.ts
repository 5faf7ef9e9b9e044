import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { planRun } from '../../src-main/jobs/plan-run.ts';
import { caseReport } from '../../src-main/reports/case-report.ts';
import { compare } from '../../src-main/reports/compare.ts';
import { fitOrder } from '../../src-main/reports/convergence.ts';
import { withSummaries } from '../../src-main/reports/summaries.ts';
import { sweepChart } from '../../src-shared/api/charts.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { assignmentsOf } from '../../src-shared/experiment/shared-training.ts';
import { basket, clean } from '../experiments/fixtures.ts';
import { cellsAt, greeks, recordOf } from './fixtures.ts';

const plan = (change: object) => planRun(parseExperiment({ ...clean, ...change })).tasks;

function study(change: object, outcomeOf) {
  const experiment = parseExperiment({ ...clean, ...change });
  const { tasks } = planRun(experiment);
  const outcomes = tasks.map((task) => ({
    repeat: task.repeat,
    ...(task.label === 'exact' ? greeks(10) : outcomeOf(task)),
  }));
  return recordOf(1, experiment, tasks, outcomes);
}

const exact = { method: 'exact' };
const net = (label: string) => ({ method: 'sdbs', label });

describe('the plan of a study', () => {
  it('repeats the sampled methods alone, starting from the seed of a single run', () => {
    const methods = [exact, { method: 'mc' }, { method: 'auto' }];
    const tasks = plan({ methods, repeats: 3 });
    expect(tasks.map(({ label, repeat }) => `${label} ${repeat}`).join()).toBe(
      'exact 0,mc 0,mc 1,mc 2,auto 0',
    );
    expect(tasks[1].seed).toBe(plan({ methods })[1].seed);
    expect(new Set(tasks.map(({ seed }) => seed)).size).toBe(5);
  });

  it('shares a training only within one seed', () => {
    const sweep = { parameter: 'spot', values: [55, 60] };
    const tasks = plan({ methods: [{ method: 'sdbs', trainOnce: true }], sweep, repeats: 2 });
    expect(assignmentsOf(tasks).map(({ members }) => members)).toEqual([
      [0, 2],
      [1, 3],
    ]);
  });

  it('makes the product of its sweeps, each on the methods that have its setting', () => {
    const sweep = [
      { setting: 'hidden', values: [[16, 16], ['64']] },
      { parameter: 'strike', values: [50, 70] },
      { setting: 'ranges.spot', values: ['10%'] },
      { parameter: 'maturity', values: [2] },
    ];
    const tasks = plan({ option: basket, methods: [{ method: 'ju' }, net('net')], sweep });
    expect(tasks).toHaveLength(6);
    expect(tasks[5]).toMatchObject({
      case: 'strike=70 maturity=2',
      label: 'net hidden=64 ranges.spot=0.1',
      problem: { option: { strike: 70, maturity: 2 } },
      settings: { hidden: [64], ranges: { spot: 0.1 } },
      sweep: { values: ['64', 70, 0.1, 2] },
    });
  });

  it.each([
    [{ sweep: { setting: 'path', values: [9] } }, /^sweep\.setting: .*"paths"/],
    [{ sweep: { setting: 'hidden', values: [[8]] } }, /^sweep\.setting: .*sdbs/],
    [{ sweep: [{ setting: 'paths', values: [9, 1] }] }, /^sweep\[0\]\.values\[1\]: .*at least 2/],
    [{ sweep: { values: [1] } }, /^sweep: needs one of/],
    [{ sweep: Array(2).fill({ parameter: 'vol', values: [0.1] }) }, /^sweep\[1\]: vol is swept/],
    [{ repeats: 0 }, /^repeats: /],
    [
      {
        repeats: 1000,
        sweep: { parameter: 'spot', values: [...Array(30).keys()].map((i) => i + 1) },
      },
      /30000 tasks/,
    ],
  ])('names the fault in %j', (change, message) => {
    expect(() => plan(change)).toThrow(message);
  });
});

describe('the report of a study', () => {
  const prices = { near: [10.01, 9.99, 10.012], also: [10.02, 9.995, 10.011], far: [11, 9, 11.2] };
  const seeds = (...labels: string[]) =>
    study({ methods: [exact, ...labels.map(net)], repeats: 3 }, ({ label, repeat }) =>
      greeks(prices[label][repeat]),
    );
  const marked = (record) =>
    cellsAt(compare([record]).table, 'Price', 'mean rError').map(({ best }) => best ?? false);

  it('gives the mean, the deviation and the worst error', () => {
    const record = seeds('far');
    const [statistics] = withSummaries(record, []).statistics!;
    expect(statistics).toMatchObject({ label: 'far', seeds: 3, mean: { seconds: 0.5 } });
    expect(statistics.mean.price).toBeCloseTo(10.4, 12);
    expect(statistics.deviation.delta![1]).toBeCloseTo(Math.sqrt(1.48) / 10, 12);
    expect(statistics.worstError.theta).toBeCloseTo(0.12, 12);
    const { table } = compare([record]);
    const at = (measure: string) => cellsAt(table, 'Price', measure)[1].value;
    expect([at('mean'), at('deviation')]).toEqual([
      statistics.mean.price,
      statistics.deviation.price,
    ]);
    expect(at('mean rError')).toBeCloseTo(0.32 / 3, 12);
    expect(at('worst rError')).toBeCloseTo(0.12, 12);
  });

  it('marks the best only beyond the noise', () => {
    expect(marked(seeds('near', 'far'))).toEqual([false, true, false]);
    expect(marked(seeds('near', 'also', 'far'))).not.toContain(true);
  });

  it('seldom marks one of two equal methods', async () => {
    const draw = fc.array(fc.noBias(fc.integer({ min: -999, max: 999 })), {
      minLength: 10,
      maxLength: 10,
    });
    const marks = (await fc.sample(draw, { seed: 1, numRuns: 100 })).filter((draws) => {
      const methods = [exact, net('a'), net('b')];
      return marked(study({ methods, repeats: 5 }, () => greeks(10 + draws.pop()! / 1e4))).includes(
        true,
      );
    });
    expect(marks.length).toBeLessThan(6);
  });

  it('says when a seed has failed, and heads the report with the mean', () => {
    const record = study({ methods: [net('net')], repeats: 3 }, ({ repeat }) =>
      repeat === 0 ? { status: 'failed', message: 'Diverged.' } : greeks(repeat),
    );
    expect(compare([record]).table.notes.join()).toContain('1 of 3 seeds failed');
    expect(caseReport(record).price).toMatchObject({
      value: '1.500000',
      source: expect.stringContaining('mean of 2 seeds'),
    });
  });

  it('fits an order along each line of a sweep', () => {
    const sweep = [
      { setting: 'paths', values: [100, 1e4, 1e6] },
      { setting: 'sampler', values: ['pseudo', 'sobol'] },
    ];
    const record = study({ methods: [exact, { method: 'mc' }], sweep }, ({ settings }) => ({
      ...greeks(10 + settings.paths ** (settings.sampler === 'sobol' ? -1 : -0.5)),
      stderr: greeks(settings.paths ** -0.25),
    }));
    expect(withSummaries(record, []).convergence).toMatchObject([
      {
        label: 'mc sampler=pseudo',
        order: expect.closeTo(0.5, 6),
        statedOrder: expect.closeTo(0.25, 6),
      },
      { label: 'mc sampler=sobol', order: expect.closeTo(1, 6) },
    ]);
    const { x, series } = sweepChart(record, compare([record]).points, 0, 'Price', 'error');
    expect([x.log, ...series.map(({ points }) => points.length)]).toEqual([true, 3, 3]);
    // By hand: the logs are (0, 0), (1, −1) and (2, −1).
    const bent = fitOrder([
      [1, 1],
      [Math.E, 1 / Math.E],
      [Math.E ** 2, 1 / Math.E],
    ]);
    expect(bent).toEqual({
      order: expect.closeTo(0.5, 12),
      stderr: expect.closeTo(Math.sqrt(1 / 12), 12),
    });
  });
});
