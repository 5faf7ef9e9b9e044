import { price } from '../src-main/pricing/price.ts';
import { plainContext, type Priced } from '../src-main/pricing/solver.ts';
import type { MethodSettings } from '../src-shared/experiment/method-settings.ts';
import type { Quantity, RiskMeasure } from '../src-shared/finance/measures.ts';
import type { Problem } from '../src-shared/finance/problem.ts';
import { intervalOf, type Greeks, type Valuation } from '../src-shared/finance/results.ts';
import { THREADS } from './sdbs-support.ts';

export const SEED = Number(process.env.SEED ?? 1);

/** The rows that ROWS=a,b names, or all of them. */
export function chosen<Row>(rows: Record<string, Row>): [string, Row][] {
  const names = process.env.ROWS?.split(',');
  return Object.entries(rows).filter(([name]) => names?.includes(name) ?? true);
}

export async function timed(
  problem: Problem,
  settings: MethodSettings,
  measures: RiskMeasure[] = [],
  seed: number = SEED,
): Promise<Priced & { seconds: number; time: string }> {
  const [start, used] = [performance.now(), process.cpuUsage()];
  const priced = await price({ problem, settings, measures }, plainContext(seed, THREADS));
  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(used);
  const time = `${seconds.toFixed(0)} s (${((user + system) / 1e6).toFixed(0)} s of processor)`;
  return { ...priced, seconds, time };
}

export function interval({ bounds }: Valuation): { from: number; to: number } {
  const { from, to } = bounds ? intervalOf(bounds) : { from: null, to: null };
  return { from: from ?? NaN, to: to ?? NaN };
}

/** The worst of these measures' errors, each as a share of the measure's largest entry. */
export function errorIn(names: readonly Quantity[], found: Greeks, truth: Greeks): number {
  const errors = names.map((name) => {
    const [values, expected] = [found, truth].map((one) => [one[name]].flat(2).map(Number));
    const gaps = values.map((value, k) => Math.abs(value - expected[k]));
    const largest = Math.max(...expected.map(Math.abs));
    // A measure that is nil, such as an exchange option's rho, is judged against the price.
    return Math.max(...gaps) / (largest > 1e-9 ? largest : truth.price);
  });
  return Math.max(...errors);
}

type ByAsset = 'delta' | 'gamma' | 'vega';

function overLargest(errors: number[], truth: Greeks, measure: ByAsset): string {
  const largest = Math.max(...(truth[measure] ?? []).map((value) => Math.abs(value ?? NaN)));
  return (Math.max(...errors.map(Math.abs)) / largest).toExponential(1);
}

/** A measure's largest miss, over its largest entry. */
export function miss(found: Greeks, truth: Greeks, measure: ByAsset): string {
  const errors = (truth[measure] ?? []).map((it, i) => (found[measure]?.[i] ?? NaN) - (it ?? NaN));
  return overLargest(errors, truth, measure);
}

/** Its largest standard error, likewise. */
export function noise(found: Greeks & { stderr?: Greeks }, measure: ByAsset): string {
  return overLargest((found.stderr?.[measure] ?? []).map(Number), found, measure);
}
