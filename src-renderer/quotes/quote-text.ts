// A curve or a surface as a table that can be edited, and that its reader takes back as it was.
import type { SurfaceFields, Time } from '../../src-shared/experiment/experiment.ts';
import { formatPercent } from '../../src-shared/input/numbers.ts';
import type { Part, Quoted } from './summary.ts';

type Cell = string | number;

export const EXAMPLES: Record<Part, string> = {
  vols: 'Expiry\t80%\t100%\t120%\n6M\t28.6\t21.1\t16.2\n1Y\t26.8\t21.2\t17.0\n\nOr an option chain,\nor one vol for each expiry.',
  dividends:
    'Ex-date\tAmount\n2027-05-10\t4.5\n2027-11-08\t4.5\n\nOr head the second column\nYield or Forward.',
  curve:
    'Tenor\tZero rate\n3M\t2.1%\n1Y\t2.3%\n5Y\t2.6%\n\nOr head the second column\nDiscount or Par yield.',
};

/** It names the unit of any time that is a bare number. */
const timeHeading = (name: string, times: Time[]): string =>
  times.some((time) => typeof time === 'number') ? `${name} (years)` : name;

const percent = (value: number | null): string => (value === null ? '' : formatPercent(value));

function column(times: Time[], heading: string, values: Cell[]): Cell[][] {
  return [[timeHeading('Time', times), heading], ...times.map((time, k) => [time, values[k]])];
}

function volRows({ times, strikes, moneyness, vols, spreads }: SurfaceFields): Cell[][] {
  const axis = strikes ?? moneyness;
  if (!axis) return column(times, 'Vol', (vols as number[]).map(percent));
  const rows = vols as (number | null)[][];
  const shown = (strike: number): Cell => (strikes ? strike : percent(strike));
  const expiry = timeHeading('Expiry', times);
  if (typeof axis[0] === 'number' && !spreads) {
    const header = [strikes ? `${expiry} \\ strike` : expiry, ...(axis as number[]).map(shown)];
    return [header, ...times.map((time, k) => [time, ...rows[k].map(percent)])];
  }
  const quotes = times.flatMap((time, k) => {
    const own = (typeof axis[0] === 'number' ? axis : axis[k]) as number[];
    return rows[k].flatMap((vol, c) => {
      if (vol === null) return [];
      const half = spreads?.[k][c] ?? 0;
      return [[time, shown(own[c]), ...(spreads ? [vol - half, vol + half] : [vol]).map(percent)]];
    });
  });
  return [
    [expiry, strikes ? 'Strike' : 'Moneyness', ...(spreads ? ['Bid vol', 'Ask vol'] : ['Vol'])],
    ...quotes,
  ];
}

function rowsOf(value: Quoted | undefined, part: Part): Cell[][] {
  if (typeof value !== 'object') return [];
  if ('vols' in value) return volRows(value);
  const { times = [], rates, discounts, forwards, cash } = value;
  if (cash?.length)
    return column(
      cash.map(({ time }) => time),
      'Amount',
      cash.map(({ amount }) => amount),
    );
  if (forwards) return column(times, 'Forward', forwards);
  if (discounts) return column(times, 'Discount', discounts);
  if (!rates) return rowsOf(value.yield, part);
  return column(
    times,
    `${part === 'curve' ? 'Zero rate' : 'Yield'} (continuous)`,
    rates.map(percent),
  );
}

export function textOf(value: Quoted | undefined, part: Part): string {
  return rowsOf(value, part)
    .map((row) => row.join('\t'))
    .join('\n');
}
