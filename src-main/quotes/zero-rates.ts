// From rates as they are quoted to continuously compounded zero rates.
import type { CurveOptions } from '../../src-shared/api/quotes.ts';
import { addTenor, dayOf, DAYS_A_YEAR, parseTenor } from '../../src-shared/experiment/calendar.ts';
import { accrual } from '../../src-shared/finance/curves.ts';
import { sum } from '../math/vectors.ts';
import type { Pillar } from './pillars.ts';

export type Compounding = NonNullable<CurveOptions['compounding']>;

export const TIMES_A_YEAR = { annual: 1, semiannual: 2, quarterly: 4 };

export function continuous({ value, years }: Pillar, compounding: Compounding): number {
  if (compounding === 'continuous') return value;
  const period = compounding === 'simple' ? years : 1 / TIMES_A_YEAR[compounding];
  return Math.log1p(value * period) / period;
}

/** A bill costs 1 − rate × days / 360. */
export function fromBill({ value, years }: Pillar): number {
  return -Math.log1p((-value * years * DAYS_A_YEAR) / 360) / years;
}

/** A bond's coupons, counted back from its maturity. A first short period pays its share. */
function couponsOf(
  { time, years }: Pillar,
  date: string,
  frequency: number,
): { at: number; share: number }[] {
  const [today, months] = [dayOf(date), 12 / frequency];
  const whole = typeof time === 'string' ? parseTenor(time)?.months : undefined;
  const timeOf = (back: number): number => {
    if (typeof time === 'number') return years - back / frequency;
    const [from, offset] = whole ? [today, whole] : [today + Math.round(years * DAYS_A_YEAR), 0];
    return (addTenor(from, { days: 0, months: offset - back * months }) - today) / DAYS_A_YEAR;
  };
  const coupons = [];
  for (let back = 0; timeOf(back) > 1e-9; back++) {
    const [at, before] = [timeOf(back), timeOf(back + 1)];
    coupons.push({ at, share: Math.min(at / (at - before), 1) / frequency });
  }
  return coupons;
}

/** Each bond is worth par on the curve so far. One that pays only once earns simple interest. */
export function fromPar(pillars: Pillar[], date: string, frequency: number): number[] {
  const curve = { times: [] as number[], rates: [] as number[] };
  pillars.forEach((pillar, k) => {
    const coupons = couponsOf(pillar, date, frequency);
    curve.times.push(pillar.years);
    if (coupons.length === 1) return void curve.rates.push(continuous(pillar, 'simple'));
    const discount = (time: number): number => Math.exp(-accrual(curve, time));
    let [low, high] = [-2, 2];
    while (high - low > 1e-14) {
      curve.rates[k] = (low + high) / 2;
      const annuity = sum(coupons.map(({ at, share }) => share * discount(at)));
      if (pillar.value * annuity + discount(pillar.years) > 1) low = curve.rates[k];
      else high = curve.rates[k];
    }
  });
  return curve.rates;
}
