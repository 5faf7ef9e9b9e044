import type { Day } from './dates.ts';

/** The usual frequencies, by the least and the most calendar days between two rows. */
const FREQUENCIES = [
  { name: 'daily', days: [1, 4], periods: 252 },
  { name: 'weekly', days: [5, 9], periods: 52 },
  { name: 'monthly', days: [26, 35], periods: 12 },
  { name: 'quarterly', days: [85, 97], periods: 4 },
  { name: 'yearly', days: [355, 375], periods: 1 },
];

/** From the median step between days, which are distinct and in order. */
export function frequencyOf(days: Day[]): { name: string; periods: number } {
  const steps = days
    .slice(1)
    .map((day, i) => day - days[i])
    .sort((a, b) => a - b);
  const median = steps[Math.floor((steps.length - 1) / 2)];
  const usual = FREQUENCIES.find(({ days: [least, most] }) => median >= least && median <= most);
  return (
    usual ?? { name: `${median} days apart`, periods: Number((365.25 / median).toPrecision(3)) }
  );
}

/** `prices` is [row][asset], and the result [asset][row - 1]. */
export function logReturns(prices: number[][]): Float64Array[] {
  return prices[0].map((_, asset) =>
    Float64Array.from(prices.slice(1), (row, r) => Math.log(row[asset] / prices[r][asset])),
  );
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Sample deviations, scaled to a year, and Pearson's correlation. A constant price has none. */
export function volsAndCorrelation(
  returns: Float64Array[],
  periodsPerYear: number,
): { vols: number[]; correlation: number[][] } {
  const centred = returns.map((series) => {
    const mean = series.reduce((sum, value) => sum + value, 0) / series.length;
    return series.map((value) => value - mean);
  });
  const norms = centred.map((series) => Math.sqrt(dot(series, series)));
  const pearson = (i: number, j: number): number => {
    const scale = norms[i] * norms[j];
    return scale === 0 ? 0 : Math.max(-1, Math.min(1, dot(centred[i], centred[j]) / scale));
  };
  return {
    vols: norms.map((norm) => norm * Math.sqrt(periodsPerYear / (returns[0].length - 1))),
    correlation: norms.map((_, i) => norms.map((_, j) => (i === j ? 1 : pearson(i, j)))),
  };
}
