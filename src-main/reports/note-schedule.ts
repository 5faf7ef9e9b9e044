import type { Cell, Table } from '../../src-shared/api/table.ts';
import { timeName } from '../../src-shared/finance/words.ts';
import { formatPercent } from '../../src-shared/finance/digits.ts';
import type { Note, Problem } from '../../src-shared/finance/problem.ts';
import type { NoteOutlook } from '../../src-shared/finance/results.ts';
import { textCell } from './cells.ts';
import { chanceCell } from './contract-lines.ts';

function levelCell(level: number | null): Cell {
  return level === null
    ? textCell('–')
    : { kind: 'value', value: level, text: formatPercent(level, 6) };
}

/** A note's observations, with the levels in force on each and the chance that it is called. */
export function scheduleTable({ market, option }: Problem<Note>, outlook?: NoteOutlook): Table {
  const { observations, autocall, coupon, couponBarrier, knockIn, knockInObserved } = option;
  const { issuerCall, paymentTimes } = option;
  const last = observations.times.length - 1;
  let called = 0;
  const rows = observations.times.map((time, k) => {
    const isWatched = knockIn > 0 && (k === last || knockInObserved !== 'maturity');
    const levels = [autocall[k], coupon, couponBarrier || null, isWatched ? knockIn : null];
    const chance = outlook?.callProbability[k] ?? 0;
    called += chance;
    return {
      headers: [String(k + 1), timeName(market, time)],
      cells: [
        ...levels.map(levelCell),
        ...(issuerCall ? [textCell(issuerCall[k] ? 'yes' : '–')] : []),
        ...(paymentTimes ? [textCell(timeName(market, paymentTimes[k]))] : []),
        ...(outlook ? [chance, called].map(chanceCell) : []),
      ],
    };
  });
  const group = 'Risk-neutral chance of a call';
  return {
    title: 'Schedule',
    headings: ['No.', market.date ? 'Date' : 'Time'],
    columns: [
      ...['Autocall', 'Coupon', 'Coupon barrier', 'Knock-in'].map((label) => ({ label })),
      ...(issuerCall ? [{ label: 'Issuer may call' }] : []),
      ...(paymentTimes ? [{ label: 'Paid' }] : []),
      ...(outlook ? ['on the date', 'by the date'].map((label) => ({ group, label })) : []),
    ],
    rows,
    notes: [],
  };
}
