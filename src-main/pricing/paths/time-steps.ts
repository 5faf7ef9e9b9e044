import { SAME_TIME } from '../../../src-shared/finance/curves.ts';
import { modelKindOf, type Market } from '../../../src-shared/finance/market.ts';
import { hasSkew, type Model } from '../../models/model.ts';

/** In years, and as a share of √(expiry × maturity): a local vol turns faster at a short expiry. */
const LONGEST_STEP = { years: 0.125, share: 0.06 };

/** The times that paths visit. All other fields are places among them. */
export interface TimeSteps {
  /** Rising, from 0. */
  times: number[];
  /** The contract's dates. */
  dates: number[];
  /** The ends of the steps of a path with half as many. It is empty where steps are exact. */
  coarse: number[];
}

/** No step crosses a date or a break. `wanted` is about how many a skew gets over the whole life. */
export function timeStepsOf(model: Model, dates: number[], wanted?: number): TimeSteps {
  const maturity = dates[dates.length - 1];
  const isSkewed = hasSkew(model);
  const breaks = model.breaks.filter(
    (time) => time < maturity && dates.every((date) => Math.abs(date - time) > 10 * SAME_TIME),
  );
  const steps: TimeSteps = { times: [0], dates: [], coarse: [] };
  for (const end of [...dates, ...breaks].sort((a, b) => a - b)) {
    const start = steps.times[steps.times.length - 1];
    const expiry = model.breaks.find((time) => time > end - 10 * SAME_TIME) ?? maturity;
    const usual = Math.min(LONGEST_STEP.years, LONGEST_STEP.share * Math.sqrt(expiry * maturity));
    const needed = isSkewed ? (end - start) / (wanted ? maturity / wanted : usual) : 0;
    // Today's Γ hangs on how the first expiry's local vol bends, so its steps start short.
    const least = isSkewed && start === 0 ? (8 * end) / expiry : 0;
    const count =
      Math.max(needed, least) < 0.5 ? 1 : 2 * Math.ceil(Math.max(needed, least) / 2 - 0.05);
    for (let k = 1; k <= count; k++) {
      steps.times.push(
        k === count ? end : start + (end - start) * (k / count) ** (start === 0 ? 2 : 1),
      );
      if (isSkewed && (count - k) % 2 === 0) steps.coarse.push(steps.times.length - 1);
    }
    if (end === dates[steps.dates.length]) steps.dates.push(steps.times.length - 1);
  }
  return steps;
}

/** About as many steps as those, told without fitting the model. */
export function likelySteps(
  market: Market,
  dates: number,
  maturity: number,
  wanted?: number,
): number {
  if (modelKindOf(market) !== 'local-vol') return dates + 2;
  return dates + 10 + (wanted ?? Math.max(maturity / LONGEST_STEP.years, 20));
}
