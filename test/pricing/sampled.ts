import { expect } from 'vitest';
import { entryAt, mapGreeks, FLAT_MEASURES } from '../../src-shared/finance/measures.ts';
import { price } from './support.ts';

export const withAll = (problem, settings, context = {}) =>
  price(problem, settings, { measures: FLAT_MEASURES, ...context });

/** Each entry is within `errors` standard errors, plus `slack` of its measure's largest entry. */
export function expectAgreement(sampled, truth, { errors = 4.5, slack = 1e-9 } = {}) {
  mapGreeks(truth, (expected, entry) => {
    const largest = Math.max(...[truth[entry.quantity]].flat(2).map(Math.abs));
    const own = (entryAt(truth.stderr, entry) ?? 0) + (entryAt(truth.accuracy, entry) ?? 0);
    const allowed = errors * Math.hypot(entryAt(sampled.stderr, entry), own) + slack * largest;
    const value = entryAt(sampled, entry) ?? NaN;
    const label = `${entry.quantity} ${entry.assets.join()}: ${value} for ${expected}`;
    expect(Math.abs(value - expected), label).toBeLessThanOrEqual(allowed + 1e-11);
    return expected;
  });
}

export const basicOf = ({ price, delta, gamma, theta }) => ({ price, delta, gamma, theta });

/** The same digits on other threads, and from a checkpoint taken past `fraction`. */
export async function expectRepeatable(problem, settings, fraction = 0.6) {
  let checkpoint;
  const progress = async (done, snapshot) => {
    if (done > fraction && snapshot) checkpoint ??= JSON.parse(JSON.stringify(snapshot()));
  };
  const whole = await withAll(problem, settings, { progress });
  expect(checkpoint).toBeDefined();
  expect(await withAll(problem, settings, { threads: 2 })).toEqual(whole);
  expect(await withAll(problem, settings, { checkpoint })).toEqual(whole);
}
