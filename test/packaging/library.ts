// Tests of the library in a project that has installed it, on the system's own Node.
import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { appRoot } from '../../src-main/app-files.ts';
import { examplesIn } from '../library/manual.ts';
import { succeed } from '../setup/processes.ts';

const CONSUMER = `
import { InputError, loadNetwork, price, type PriceResult, type Pricer } from 'sdbs-workbench';

const market = { rate: '3%', spots: [100, 90], vols: [0.2, '30%'], correlation: 0.5 };
const option = { type: 'worst-of', fixings: 'spots', strike: '90%', maturity: '6M' } as const;
const result: PriceResult = await price({ market, option }, { method: 'sdbs' }, { measures: 'all' });
if (result.status !== 'done') throw new InputError('', result.message);
const pricer: Pricer = loadNetwork(result.network ?? '');
export const doubled: number = pricer.problem.market.vols[0] * 2 + pricer.problem.market.rate;
export const prices: number[] = [result.price, pricer.quote({ spots: [1, 2] }).price];

// @ts-expect-error No such method.
await price({ market, option }, { method: 'guess' });
// @ts-expect-error No such setting for this method.
await price({ market, option }, { method: 'exact', paths: 10 });
// @ts-expect-error A result may have no price.
export const unchecked: number = (await price({ market, option }, { method: 'ju' })).price;
`;

/** Prices an experiment's methods one by one, and checks that the host is left as it was. */
export async function priceByLibrary(project, experiment) {
  copyFileSync(join(appRoot, 'test/library/host.mjs'), join(project, 'host.mjs'));
  const args = ['host.mjs', 'sdbs-workbench', JSON.stringify(experiment)];
  const { stdout, stderr } = await succeed('node', args, { cwd: project });
  const { before, after, heavy, results } = JSON.parse(stdout);
  expect([after, heavy, stderr]).toEqual([before, [], '']);
  return results;
}

export function testLibrary(project, experiment) {
  const options = { cwd: project };

  test("the library gives the command's digits, on the native kernel", async () => {
    writeFileSync(join(project, 'same.json'), JSON.stringify(experiment));
    const run = ['sdbs', 'run', 'same.json', '--json', '--db', 'runs.db'];
    const { results } = JSON.parse((await succeed('npx', ['--no', '--', ...run], options)).stdout);
    const untimed = (all) => all.map((result) => ({ ...result, seconds: 0 }));
    expect(untimed(await priceByLibrary(project, experiment))).toEqual(untimed(results));
    expect(results).toContainEqual(expect.objectContaining({ status: 'done', engine: 'native' }));
  });

  test("the project's own scripts keep their Node, and its options break nothing", async () => {
    expect(existsSync(join(project, 'node_modules/.bin/node'))).toBe(false);
    // Node 20 takes this option, and Node 24 refuses to start on it.
    const { stdout: version } = await succeed('node', ['--version'], options);
    const env = {
      NODE_OPTIONS: version.startsWith('v20.') ? '--experimental-default-type=commonjs' : '',
    };
    const [{ code, prints }] = examplesIn('js');
    writeFileSync(join(project, 'options.mjs'), code);
    expect((await succeed('node', ['options.mjs'], { ...options, env })).stdout).toBe(prints);
    await succeed('npx', ['--no', '--', 'sdbs', 'list', '--db', 'runs.db'], { ...options, env });
  });

  test.each(examplesIn('js'))("the manual's example $number", async ({ code, prints }) => {
    writeFileSync(join(project, 'example.mjs'), code);
    expect((await succeed('node', ['example.mjs'], options)).stdout).toBe(prints);
  });

  test('its declarations compile in a strict project that has no types for Node', async () => {
    writeFileSync(join(project, 'consumer.mts'), CONSUMER);
    const tsc = join(appRoot, 'node_modules/typescript/bin/tsc');
    const flags =
      '--noEmit --strict --exactOptionalPropertyTypes --module nodenext --target es2022';
    const { stdout } = await succeed('node', [tsc, ...flags.split(' '), 'consumer.mts'], options);
    expect(stdout).toBe('');
  });
}
