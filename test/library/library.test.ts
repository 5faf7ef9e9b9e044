import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { entryPoint } from '../../src-main/app-files.ts';
import { fitSurface, InputError, loadNetwork, price, run } from '../../src-main/library/index.ts';
import { Turns } from '../../src-main/library/turns.ts';
import { succeed, temporaryFolder } from '../setup/processes.ts';
import { groupMembers, sdbs, startProgram, until } from '../support/command.ts';
import { examplesIn } from './manual.ts';

const folder = temporaryFolder();
const LIBRARY = pathToFileURL(entryPoint('library/index')).href;
const market = { rate: '3%', spots: [100, 90, 80], vols: [0.2, 0.3, 0.25], correlation: 0.3 };
const option = { type: 'basket', weights: [0.4, 0.3, 0.3], strike: 90, maturity: 1, notional: 10 };
const problem = { market, option };
const tiny = { method: 'sdbs', hidden: [8], epochs: 10, batch: 16, correctionSamples: 256 };
const untimed = (results) => results.map((result) => ({ ...result, seconds: 'seconds' in result }));
const script = (code) => ['--input-type=module', '-e', code.replace('sdbs-workbench', LIBRARY)];

test("gives the command's results, leaves its host as it was, and lets it end", async () => {
  const methods = [{ method: 'auto' }, { method: 'exact' }, { method: 'mc', paths: 1e4 }, tiny];
  const experiment = JSON.stringify({ ...problem, methods, measures: ['vega'], seed: 7 });
  const file = join(folder, 'same.json');
  writeFileSync(file, experiment);
  const printed = await sdbs(
    'run',
    file,
    '--json',
    '--threads',
    '1',
    '--db',
    join(folder, 'same.db'),
  );
  const args = [join(import.meta.dirname, 'host.mjs'), LIBRARY, experiment];
  const { stdout, stderr } = await succeed(process.execPath, args, { cwd: folder });
  const { before, after, heavy, results } = JSON.parse(stdout);
  expect(untimed(results)).toEqual(untimed(JSON.parse(printed.stdout).results));
  expect(results.map(({ status }) => status)).toEqual(['done', 'unsupported', 'done', 'done']);
  expect([after, heavy, stderr]).toEqual([before, [], '']);
});

test('runs a book with a file as the command does', async () => {
  writeFileSync(join(folder, 'vols.csv'), 'Tenor,Vol\n1Y,21%\n2Y,22%');
  const book = {
    market: { ...market, date: '2027-01-04', vols: [{ file: 'vols.csv' }, 0.3, 0.25] },
    trades: [{ option }, { assets: [1], quantity: -2, option: { ...option, weights: [1] } }],
    methods: [{ method: 'ju' }, { method: 'mc', paths: 1024 }],
    repeats: 2,
  };
  const file = join(folder, 'book.json');
  writeFileSync(file, JSON.stringify(book));
  const { stdout } = await sdbs(
    'run',
    file,
    '--json',
    '--threads',
    '1',
    '--db',
    join(folder, 'book.db'),
  );
  const { id, createdAt, tags, notes, machine, ...printed } = JSON.parse(stdout);
  const timeless = (report) =>
    JSON.parse(JSON.stringify(report, (key, value) => (key === 'seconds' ? 0 : value)));
  const report = await run(book, { directory: folder, threads: 1 });
  expect(timeless(report)).toEqual(timeless(printed));
  expect([report.totals.length, report.statistics.length, book.market.vols[0]]).toEqual([
    2,
    2,
    { file: 'vols.csv' },
  ]);
  await expect(run({ ...book, methods: [] }, { directory: folder })).rejects.toBeInstanceOf(
    InputError,
  );
});

test('fits a surface as the command does', async () => {
  const { stdout } = await sdbs('surface', 'examples/chain.csv', '--rate', '3%', '--json');
  const fitted = await fitSurface(readFileSync('examples/chain.csv'), { rate: '3%' });
  expect(fitted).toEqual(JSON.parse(stdout));
  expect(Object.keys(fitted)).toEqual([
    'spot',
    'date',
    'vols',
    'dividends',
    'fit',
    'dropped',
    'warnings',
  ]);
  await expect(fitSurface('examples/chain.csv')).rejects.toThrow(/not its name/);
});

test.each([
  ['problem', [undefined, tiny]],
  ['seed', [{ ...problem, seed: 2 }, tiny]],
  ['market.vols[1]', [{ market: { ...market, vols: [0.2, 30, 0.2] }, option }, tiny]],
  ['market.spots[0]', [{ market: { ...market, spots: [NaN, 1, 1] }, option }, tiny]],
  ['option.maturity', [{ market, option: { ...option, maturity: '2027-02-30' } }, tiny]],
  ['settings', [problem, 'mc']],
  ['settings.method', [problem, { method: 'montecarlo' }]],
  ['settings.hidden', [problem, { method: 'sdbs', hidden: [256, 256, 256, 256], models: 9 }]],
  ['measures', [problem, tiny, { measures: 'some' }]],
  ['seed', [problem, tiny, { seed: 0.5 }]],
  ['sed', [problem, tiny, { sed: 1 }]],
  ['signal', [problem, tiny, { signal: new AbortController() }]],
  ['threads', [problem, tiny, { threads: 0 }]],
])('bad input names %s', async (field, args) => {
  const error = await price(...args).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.issues[0].field).toBe(field);
});

test("the host's NODE_OPTIONS do not reach the jobs", async () => {
  const code = `import { price } from 'sdbs-workbench';
    process.env.NODE_OPTIONS = '--no-such-option --require ./absent.cjs';
    console.log((await price(${JSON.stringify(problem)}, { method: 'ju' })).status);`;
  expect((await succeed(process.execPath, script(code), { cwd: folder })).stdout).toBe('done\n');
});

test('a training that diverges has failed, and the next call works', async () => {
  const wild = { ...tiny, recipe: 'paper', activation: 'relu', learningRate: 1e30, timeSteps: 2 };
  expect(await price(problem, wild)).toMatchObject({
    status: 'failed',
    message: expect.stringMatching(/diverged/),
  });
  expect((await price(problem, { method: 'lognormal' })).status).toBe('done');
});

test('a network loads from text, bytes or an object, and gives the price that it gave', async () => {
  const result = await price(problem, tiny, { keepNetwork: true });
  const text = JSON.stringify(result.network);
  const bytes = new TextEncoder().encode(`..${text}`);
  const contents = [`\uFEFF${text}`, bytes.subarray(2), bytes.slice(2).buffer, result.network];
  const pricers = contents.map(loadNetwork);
  result.network.models[0].fill(0);
  for (const pricer of pricers) {
    expect(pricer.quote().price).toBeCloseTo(result.price, 9);
    expect(pricer.quoteBatch({ spots: [market.spots] }).price[0]).toBeCloseTo(result.price, 9);
  }
  const [pricer] = pricers;
  expect(pricer.quote({ measures: ['vega'] }).vega).toHaveLength(3);
  expect(() => pricer.quote({ t: 0.5 })).toThrow(/"t"/);
  expect(() => pricer.quote({ spots: [1, '2', 3] })).toThrow(/^spots\[1\]/);
  expect(() => pricer.quoteBatch({ spots: market.spots })).toThrow(/^spots\[0\]/);
  expect(() => loadNetwork(text.slice(0, -9))).toThrow(InputError);
  expect(() => loadNetwork('pricer.json')).toThrow(/content.*not its name/);
});

test('turns go in order, and one that is aborted while it waits never starts', async () => {
  const [turns, started, stop] = [new Turns(1), [], new AbortController()];
  const take = (name, { signal } = new AbortController()) =>
    turns.take(signal, async () => void started.push([name, turns.taken]));
  const all = Promise.allSettled([take('a'), take('b', stop), take('c')]);
  stop.abort('enough');
  expect((await all)[1].reason).toBe('enough');
  expect([started.join(' '), turns.taken]).toEqual(['a,1 c,1', 0]);
  await expect(price(problem, tiny, { signal: stop.signal })).rejects.toBe('enough');
});

describe.skipIf(process.platform === 'win32')('with POSIX processes', () => {
  const endless = [
    { method: 'mc', paths: 1e10 },
    { method: 'sdbs', epochs: 1e6 },
  ];

  test.each(['SIGUSR2', 'SIGKILL'])('no work outlives an abort or its host: %s', async (signal) => {
    const host = startProgram(
      process.execPath,
      script(`import { price } from 'sdbs-workbench';
        const stop = new AbortController();
        process.once('SIGUSR2', () => stop.abort());
        const [problem, options] = [${JSON.stringify(problem)}, { signal: stop.signal, threads: 2 }];
        const calls = ${JSON.stringify(endless)}.map((it) => price(problem, it, options));
        console.log((await Promise.allSettled(calls)).map(({ reason }) => reason.name).join());`),
    );
    onTestFinished(() => groupMembers(host.child.pid).forEach((pid) => process.kill(pid, 9)));
    await until('two jobs', () => groupMembers(host.child.pid).length === 3, 60);
    host.child.kill(signal);
    const { stdout } = await host.ended;
    expect(stdout).toBe(signal === 'SIGKILL' ? '' : 'AbortError,AbortError\n');
    await until('the jobs to end', () => groupMembers(host.child.pid).length === 0, 60);
  });
});

test.each(examplesIn('js'))("the manual's example $number", async ({ code, prints }) => {
  expect((await succeed(process.execPath, script(code), { cwd: folder })).stdout).toBe(prints);
});
