// What the Monte Carlo and Longstaff-Schwartz benchmarks share. Times are processor time.
import { range } from '../src-main/math/vectors.ts';
import { price, type PriceRequest } from '../src-main/pricing/price.ts';
import type { FlatProblem } from '../src-shared/finance/problem.ts';
import type { Valuation } from '../src-shared/finance/results.ts';

export async function timed<Value>(
  work: () => Value,
): Promise<Awaited<Value> & { seconds: number }> {
  const start = process.cpuUsage();
  const value = await work();
  const { user, system } = process.cpuUsage(start);
  return { ...value, seconds: (user + system) / 1e6 } as Awaited<Value> & { seconds: number };
}

/** After a short run, which lets the compiler warm up. */
export async function timedPrice(
  problem: FlatProblem,
  settings: Extract<PriceRequest['settings'], { method: 'mc' | 'lsm' }> & { paths: number },
  measures: PriceRequest['measures'] = [],
): Promise<Valuation & { seconds: number }> {
  await price({ problem, settings: { ...settings, paths: settings.paths / 16 }, measures });
  return timed(async () => (await price({ problem, settings, measures })).valuation);
}

export function evenMarket(
  assets: number,
  vol: number,
  dividend: number,
  correlation: number,
): object {
  const each = (value: number): number[] => range(assets).map(() => value);
  return { rate: 0.05, spots: each(100), vols: each(vol), dividends: each(dividend), correlation };
}
