// A desk types 18 for a vol of 18%. The form reads a bare number so wherever no fraction could be meant.
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { parseNumber } from '../../../src-shared/input/numbers.ts';
import { settledPercent } from './text.ts';

const BARRIER = 5;

/** From this size on, an experiment file refuses the fraction. */
const FRACTION_LIMITS = {
  vol: LIMITS.vol,
  dividend: LIMITS.rate,
  rate: LIMITS.rate,
  coupon: 1,
  couponBarrier: BARRIER,
  knockIn: BARRIER,
  autocall: BARRIER,
};

export type PercentKey = keyof typeof FRACTION_LIMITS;

export function isPercentKey(key: string): key is PercentKey {
  return Object.hasOwn(FRACTION_LIMITS, key);
}

export function asMeant(key: PercentKey, text: string): string {
  const value = parseNumber(text);
  return value !== undefined && Math.abs(value) >= FRACTION_LIMITS[key] ? `${value}%` : text;
}

/** With a percent sign, to show how it was read. */
export function settled(key: PercentKey, text: string): string {
  return settledPercent(asMeant(key, text));
}
