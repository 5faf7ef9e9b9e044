import type { TaskRef } from '../../src-shared/api/api.ts';
import { formatAmount, formatPercent } from '../../src-shared/finance/digits.ts';
import { SAME_TIME } from '../../src-shared/finance/curves.ts';
import type { NoteState, FlatProblem } from '../../src-shared/finance/problem.ts';
import { isNote } from '../../src-shared/finance/products.ts';
import { timeName } from '../../src-shared/finance/words.ts';
import type { FullScenario, NetworkScope } from '../../src-shared/finance/scenario.ts';
import { roundStep } from '../../src-shared/finance/value-at-risk.ts';

/** A stored network, and what it can be asked. */
export interface Network extends NetworkScope {
  ref: TaskRef;
}

/** Where the sliders are. Only a note has a state. */
export interface Position {
  scenario: FullScenario;
  state?: NoteState;
}

/** The Greeks blow up at the payoff's kink, so views stop this share of the way to maturity. */
const LAST_SHARE = 0.98;

export function lastTime({ option }: FlatProblem): number {
  return LAST_SHARE * option.maturity;
}

/** A note's observations or a Bermudan's exercise dates, with the maturity. */
export function contractDates({ option }: FlatProblem): number[] {
  if (isNote(option)) return option.observations.times;
  return typeof option.exercise === 'object' ? option.exercise.times : [];
}

export function dateName({ market }: FlatProblem, time: number): string {
  return time === 0 ? 'Today' : timeName(market, time);
}

export function dateChoices(
  problem: FlatProblem,
  times: number[],
): { value: number; label: string }[] {
  return times.map((value) => ({
    value,
    label: `${dateName(problem, value)} (${formatAmount(value, 3)})`,
  }));
}

/** The performances at which a note's payments change, as they stand for its next observation. */
export function barriersAt(
  { option }: FlatProblem,
  time: number,
): { level: number; name: string }[] {
  if (!isNote(option)) return [];
  const next = option.observations.times.findIndex((date) => date > time + SAME_TIME);
  const named: [string, number][] = [
    ['Knock-in', option.knockIn],
    ['Coupon', option.coupon === 0 ? 0 : option.couponBarrier],
    ['Next call', option.autocall[next] ?? 0],
    ['Strike', option.knockIn > 0 ? option.strike : 0],
  ];
  const levels = new Set(named.map(([, level]) => level).filter((level) => level > 0));
  return [...levels].map((level) => {
    const names = named.filter(([, own]) => own === level).map(([name]) => name);
    return { level, name: `${names.join(', ')} ${formatPercent(level)}` };
  });
}

/** Round ends that hold about two deviations of the spot at maturity, a family's range and any barriers. */
export function spotRange({ problem, ranges }: Network, asset: number): [number, number] {
  const { market, option } = problem;
  const spot = market.spots[asset];
  const deviation = market.vols[asset] * Math.sqrt(option.maturity);
  const width = Math.exp(Math.min(Math.max(2 * deviation, 0.02), 0.9));
  const barriers = barriersAt(problem, 0).map(
    ({ level }) => level * (option.fixings?.[asset] ?? 1),
  );
  const reach = ranges?.spot ?? 0;
  const from = Math.min(spot / width, spot * (1 - reach), ...barriers.map((at) => 0.85 * at));
  const to = Math.max(spot * width, spot * (1 + reach), ...barriers.map((at) => 1.1 * at));
  const step = roundStep((to - from) / 30);
  return [Math.floor(from / step) * step || from, Math.ceil(to / step) * step];
}
