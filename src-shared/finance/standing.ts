// The one rule for a date that has come: the valuation date, a scenario's or a quote's. The spots
// decide its event. A contract that goes on is worth what it pays later, and one that ends on the
// date is worth its last payment.
import { SAME_TIME } from './curves.ts';
import { valueBefore, type Settlement } from './events.ts';
import { underlying } from './payoff.ts';
import type { Note, NoteState, Problem, Product, Standing } from './problem.ts';
import { eventsOf, isNote, rulesOf, stateToday } from './products.ts';
import { describeSettlement, isWatchedDaily, observationOf } from './products/note.ts';
import { marketAfter } from './risk-factors.ts';
import { performances } from './unit-problem.ts';

/** A contract of which only `standing.due` is left. */
export function endedProduct<Kind extends Product>(product: Kind, standing: Standing): Kind {
  const left = rulesOf(product).ended;
  return withoutGaps({ ...product, ...left, maturity: 0, paymentTimes: undefined, standing });
}

function withoutGaps<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, it]) => it !== undefined)) as Fields;
}

/** The same contract when `years` have passed. An event on that very date is left for `settled`. */
function productAfter(product: Product, years: number, spots: number[]): Product {
  const isLater = (time: number): boolean => time > years + SAME_TIME;
  const maturity = product.maturity - years;
  const times = rulesOf(product).dates(product);
  const first = times.findIndex((time, k) => isLater(time) || k === times.length - 1);
  const paymentTimes = product.paymentTimes?.map((time) => time - years);
  const passage = { years, spots, first, times: times.slice(first).map((time) => time - years) };

  const { due = [], ended } = product.standing ?? {};
  const stillDue = due.flatMap(({ time, amount }) =>
    isLater(time) ? { time: time - years, amount } : [],
  );
  const isOnDate = first > 0 && Math.abs(times[first - 1] - years) <= SAME_TIME;
  const standing = withoutGaps<Standing>({
    due: stillDue.length > 0 ? stillDue : undefined,
    ended,
    today: isOnDate ? dateOf(product, first - 1, paymentTimes?.[first - 1]) : undefined,
  });
  const later = {
    maturity: ended ? 0 : maturity,
    paymentTimes: paymentTimes?.slice(first),
    standing: Object.keys(standing).length > 0 ? standing : undefined,
  };
  const changed = !ended && rulesOf(product).after(product, passage);
  return withoutGaps({ ...product, ...later, ...changed } as Product);
}

/** One of a product's dates, as the event of today. */
export function dateOf(product: Product, index: number, paidAt = 0): Standing['today'] {
  return withoutGaps({ paidAt, ...rulesOf(product).asToday(product, index) });
}

/**
 * The same contract when `years` have passed and the market has not moved. Dates that are then
 * past are dropped. With `state`, a note has seen that day's observation, and is in that state.
 */
export function afterTime<Given extends Problem>(
  problem: Given,
  years: number,
  state?: NoteState,
): Given {
  const { market, option } = problem;
  const later = years === 0 ? option : productAfter(option, years, market.spots);
  const seen =
    state && isNote(later) ? withoutGaps({ ...later, ...state, standing: undefined }) : later;
  return { ...problem, market: marketAfter(market, years), option: seen };
}

/** What a note's observation of today decides at these spots. */
export function settleToday(note: Note, spots: number[], callLevel?: number): Settlement {
  const ahead = { ...note, observations: { times: [0, 1] }, autocall: [callLevel ?? null, null] };
  return observationOf(ahead, 0).settle(
    underlying(note, performances(note, spots)),
    stateToday(note),
  );
}

/** The problem once today's spots have decided today's event, and what it pays today and goes on. */
export function settled<Given extends Problem>(problem: Given): { problem: Given; paid: number } {
  const { market, option } = problem;
  if (!isNote(option) || option.standing?.ended) return { problem, paid: 0 };
  const { today, due = [], warnings = [], life } = option.standing ?? {};
  const changed = (note: Note): Given => ({ ...problem, option: note });
  if (!today || today.isSeen) {
    const worst = underlying(option, performances(option, market.spots));
    if (!isWatchedDaily(option) || worst >= option.knockIn) return { problem, paid: 0 };
    const warning = 'The spots are under the daily knock-in, so the note counts as knocked in.';
    const standing = { ...option.standing, warnings: [...warnings, warning] };
    return { problem: changed({ ...option, knockedIn: true, standing }), paid: 0 };
  }

  const outcome = settleToday(option, market.spots, today.callLevel);
  const { cash, next } = outcome;
  const isDue = cash > 0 && (typeof next === 'string' || today.paidAt > 0);
  const text = describeSettlement(option, outcome, stateToday(option)).toLowerCase();
  const counted = isDue ? 'counts what it pays' : 'is of the later payments';
  const standing = withoutGaps<Standing>({
    life,
    due: isDue ? [...due, { time: today.paidAt, amount: cash }] : due,
    warnings: [
      ...warnings,
      `The valuation date is an observation, and the spots decide it: ${text}. The price ${counted}.`,
    ],
  });
  if (typeof next === 'string') {
    return { problem: changed(endedProduct(option, { ...standing, ended: 'called' })), paid: 0 };
  }
  const going = {
    ...option,
    ...next,
    standing: { ...standing, today: { ...today, isSeen: true } },
  };
  return { problem: changed(going), paid: isDue ? 0 : cash };
}

/**
 * The contract after `years` in which the spots stood still, with every date on the way settled.
 * `paid` is all that it paid meanwhile, for a notional of 1. Nobody exercises or calls on the way.
 */
export function livedThrough<Given extends Problem>(
  problem: Given,
  years: number,
): { problem: Given; paid: number } {
  let [now, left, paid] = [settled(problem).problem, years, 0];
  while (left > SAME_TIME) {
    const { option, market } = now;
    const { due = [], ended } = option.standing ?? {};
    const next = ended ? Infinity : isNote(option) ? option.observations.times[0] : option.maturity;
    const step = next < left + SAME_TIME ? next : left;
    if (step === 0) {
      const time = option.paymentTimes?.[0] ?? 0;
      const last = { time, amount: lastPayment(option, market.spots) };
      now = { ...now, option: endedProduct(option, { due: [...due, last], ended: 'matured' }) };
      continue;
    }
    for (const { time, amount } of due) if (time <= step + SAME_TIME) paid += amount;
    const after = settled(afterTime(now, step));
    [now, left, paid] = [after.problem, left - step, paid + after.paid];
  }
  return { problem: now, paid };
}

/** The levels that an option's payoff reads at maturity, when these are the spots. */
export function finalLevels(product: Product, spots: number[]): number[] {
  return isNote(product) ? spots : (product.averaged?.means ?? spots);
}

function lastPayment(product: Product, spots: number[]): number {
  const level = underlying(product, performances(product, finalLevels(product, spots)));
  return valueBefore(eventsOf(product).at(-1)!, level, stateToday(product), () => 0);
}
