import { cashToCome, SAME_TIME } from '../../../../src-shared/finance/curves.ts';
import type { EventKind, ProductEvent } from '../../../../src-shared/finance/events.ts';
import { exerciseEvents } from '../../../../src-shared/finance/products/option.ts';
import type { Market } from '../../../../src-shared/finance/market.ts';
import { problemOf } from '../../../../src-shared/finance/network.ts';
import { withStrike } from '../../../../src-shared/finance/payoff.ts';
import type { Option } from '../../../../src-shared/finance/problem.ts';
import { eventsOf, isNote } from '../../../../src-shared/finance/products.ts';
import { range } from '../../../math/vectors.ts';
import { justBefore, timesUntil } from '../../../models/model.ts';
import type { Subject } from './model/stand-in.ts';

export const DATED_EVENTS: EventKind[] = [
  'exercise',
  'American exercise',
  'observation',
  'issuer call',
  'payment lag',
];

/** The time between two dates. One network prices all of it, up to the event at its end. */
export interface Period {
  index: number;
  start: number;
  end: number;
  isLast: boolean;
  event: ProductEvent;
}

/** No period of an American option is shorter, in years: about an hour. */
const SHORTEST = 1e-4;

/**
 * Even dates, of which those near an ex-date make way for it. A holder who gains from an asset
 * exercises just before its dividend, and one who loses from it just after.
 */
function americanDates(market: Market, written: Option, count: number): number[] {
  const option = withStrike(written);
  const { maturity } = option;
  const exDates = market.spots.flatMap((_, i) => {
    const isLong = (option.right === 'call') === (!('weights' in option) || option.weights[i] > 0);
    const times = cashToCome(market, i).filter(({ time }) => time <= maturity + SAME_TIME);
    return times.map(({ time }) => ({ time: isLong ? justBefore(time) : time, isLong }));
  });
  const atEnd = exDates.filter(({ time }) => time > maturity - SHORTEST);
  const cum = atEnd.flatMap(({ time, isLong }) => (isLong ? time : []));
  // Nobody waits for a last day's dividend that only takes from the payoff.
  const last =
    cum.length === atEnd.length ? Math.min((maturity * count) / count, ...cum) : maturity;
  const beforeLast = cum.length > 0 && cum.length < atEnd.length ? [maturity - 2 * SHORTEST] : [];
  const special = timesUntil(
    [...exDates.map(({ time }) => time), ...beforeLast],
    maturity - SHORTEST,
  ).filter((time, k, all) => time > (all[k - 1] ?? -1) + SHORTEST);
  const even = range(count - 1)
    .map((k) => (maturity * (k + 1)) / count)
    .filter((time) => special.every((it) => Math.abs(it - time) > (0.3 * maturity) / count));
  return [...[...even, ...special].sort((a, b) => a - b), last];
}

/** An American option stands as a Bermudan with about `dates` dates. A European one is one period. */
export function periodsOf(subject: Subject): Period[] {
  const { market, option } = problemOf(subject);
  const events =
    subject.dates === undefined || isNote(option)
      ? eventsOf(option)
      : exerciseEvents(option, americanDates(market, option, subject.dates));
  return events.map((event, index) => ({
    index,
    start: index > 0 ? events[index - 1].time : 0,
    end: event.time,
    isLast: index === events.length - 1,
    event,
  }));
}
