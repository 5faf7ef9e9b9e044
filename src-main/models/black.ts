// Black's formula with the forward and the discount taken out (Jäckel 2015, "Let's be rational").
// `x` is ln(strike / forward), and `deviation` is the vol times the root of the time.
import { normalCdf, normalPdf } from '../math/normal.ts';

/** The undiscounted price of the out-of-the-money option, over √(forward × strike). */
export function timeValue(x: number, deviation: number): number {
  const away = Math.abs(x);
  if (deviation <= 0) return 0;
  return (
    Math.exp(-away / 2) * normalCdf(deviation / 2 - away / deviation) -
    Math.exp(away / 2) * normalCdf(-deviation / 2 - away / deviation)
  );
}

export function timeValueByDeviation(x: number, deviation: number): number {
  return normalPdf(x / deviation) * Math.exp(-(deviation ** 2) / 8);
}

export function timeValueByStrike(x: number, deviation: number): number {
  const away = Math.abs(x);
  const byAway =
    -timeValue(x, deviation) / 2 -
    Math.exp(away / 2) * normalCdf(-deviation / 2 - away / deviation);
  return x < 0 ? -byAway : byAway;
}

/** The deviation that gives this time value. NaN if none does. */
export function impliedDeviation(x: number, value: number, guess = 0.2): number {
  if (!(value > 0 && value < Math.exp(-Math.abs(x) / 2))) return NaN;
  let [low, high, deviation] = [0, Infinity, guess];
  for (let trial = 0; trial < 100; trial++) {
    const found = timeValue(x, deviation);
    if (found > value) high = deviation;
    else low = deviation;
    // Newton's step on the log of the price, which is nearer to a line far from the money.
    const next = deviation + (Math.log(value / found) * found) / timeValueByDeviation(x, deviation);
    if (Math.abs(next - deviation) < 1e-10 * deviation) return next;
    deviation = next > low && next < high ? next : Math.min((low + high) / 2, 2 * deviation);
  }
  return deviation;
}
