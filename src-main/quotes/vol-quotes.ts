// What every layout of vols is read into.
import { byCause } from '../../src-shared/api/quotes.ts';
import type { Time } from '../../src-shared/experiment/experiment.ts';
import type { Right } from '../../src-shared/finance/problem.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { fromPercent } from '../../src-shared/input/numbers.ts';
import { median } from './robust.ts';
import { entryOf, type Cell, type Reading } from './reading.ts';

export interface Terms {
  line: number;
  expiry: Time;
  strike: number;
  right?: Right;
}

export interface VolQuote extends Terms {
  vol: number;
  /** Half of the bid-ask spread, in vol. */
  spread?: number;
}

export interface VolQuotes {
  quotes: VolQuote[];
  spot: number;
  forwards: Map<Time, number>;
  /** A chain's own, where no other was given. */
  rate?: unknown;
  /** The strikes are shares of the spot. Term vols have none at all. */
  axis: 'strikes' | 'moneyness' | 'none';
  /** An exchange's quotes may be stale. Those of any other table are kept as they are. */
  isChain: boolean;
}

export function drop(
  reading: Reading,
  terms: Partial<Terms> & { line: number },
  cause: string,
): void {
  const { line, expiry, strike, right } = terms;
  reading.dropped.push({
    line,
    ...(expiry !== undefined && { expiry }),
    ...(Number.isFinite(strike) && { strike }),
    ...(right && { right }),
    cause,
  });
}

/** Drops each quote that `causeOf` gives a cause for. */
export function kept<Quote extends Terms>(
  reading: Reading,
  quotes: Quote[],
  causeOf: (quote: Quote, index: number) => string | false | undefined,
): Quote[] {
  return quotes.filter((quote, index) => {
    const cause = causeOf(quote, index);
    if (cause) drop(reading, quote, cause);
    return !cause;
  });
}

export function noQuotes({ dropped, date }: Reading): InputError {
  const causes = byCause(dropped).map(
    ([cause, some]) => `${cause} (${some.length}, as on line ${some[0].line})`,
  );
  const isOld = dropped.some(({ cause }) => cause === 'expired');
  const why = causes.length > 0 ? `: ${causes.join('; ')}` : '';
  return new InputError(
    'file',
    `holds no quote that can be used${why}${isOld ? `. It was read as of ${date}. Check --date` : ''}`,
  );
}

/** Typical vols between these two may be fractions or percentages. */
const DOUBTFUL = { from: 2.5, to: 4 };

/** The vols of some cells, as fractions. Those with no percent sign share one unit. */
export function volsIn(reading: Reading, cells: Cell[]): (number | undefined)[] {
  const values = cells.map((cell) => reading.number(cell));
  const isBare = cells.map((cell) => !String(entryOf(cell)).includes('%'));
  const typical = median(values.filter((value, k): value is number => isBare[k] && value! > 0));
  const { unit = typical > DOUBTFUL.to ? 'percent' : 'fraction' } = reading.options;
  if (!reading.options.unit && typical > DOUBTFUL.from && typical <= DOUBTFUL.to) {
    const message = `vols such as ${typical} may be percentages or fractions. Set --unit to percent or fraction`;
    throw new InputError('unit', message);
  }
  return values.map((value, k) => (value && isBare[k] ? inUnit(value, unit) : value));
}

export function inUnit(value: number, unit: 'percent' | 'fraction' | 'bp'): number {
  if (unit === 'fraction') return value;
  return fromPercent(unit === 'bp' ? fromPercent(value) : value);
}
