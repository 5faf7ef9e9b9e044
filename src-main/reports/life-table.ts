// What a contract's history has decided: its dates so far, their levels and their payments.
import type { Fact, Table } from '../../src-shared/api/table.ts';
import { counted } from '../../src-shared/api/wording.ts';
import { assetName } from '../../src-shared/finance/words.ts';
import { formatAmount } from '../../src-shared/finance/digits.ts';
import { underlying } from '../../src-shared/finance/payoff.ts';
import type { Life, Problem } from '../../src-shared/finance/problem.ts';
import { isNote } from '../../src-shared/finance/products.ts';
import { performances } from '../../src-shared/finance/unit-problem.ts';
import { sum } from '../math/vectors.ts';
import { amountCell, percentCell, textCell } from './cells.ts';

export function lifeFacts(
  { status, knockedIn, missedCoupons, payments }: Life,
  today = '',
): Fact[] {
  const state = [
    status,
    ...(knockedIn ? ['knocked in'] : []),
    ...(missedCoupons > 0 ? [counted(missedCoupons, 'missed coupon')] : []),
  ];
  const total = (name: string, own: Life['payments']): Fact[] =>
    own.length > 0 ? [{ name, text: formatAmount(sum(own.map(({ amount }) => amount))) }] : [];
  return [
    { name: 'Status', text: state.join(', ') },
    ...total(
      'Paid so far',
      payments.filter(({ date }) => date <= today),
    ),
    ...total(
      'Decided, and in the price',
      payments.filter(({ date }) => date > today),
    ),
  ];
}

export function lifeTable({ market, option }: Problem, { dates }: Life): Table | undefined {
  if (dates.length === 0) return undefined;
  const hasLag = dates.some(({ date, paid = date }) => paid !== date);
  const worstName = market.spots.length > 1 ? 'Worst performance' : 'Performance';
  return {
    title: 'Life so far',
    headings: ['Date', 'Event'],
    columns: [
      ...market.spots.map((_, i) => ({ group: 'Level', label: assetName(market, i) })),
      ...(isNote(option) ? [{ label: worstName }] : []),
      { label: 'Payment' },
      ...(hasLag ? [{ label: 'Paid on' }] : []),
    ],
    rows: dates.map(({ date, event, levels, amount, paid = '' }) => ({
      headers: [date, event],
      cells: [
        ...levels.map(amountCell),
        ...(isNote(option)
          ? [percentCell(underlying(option, performances(option, levels)), 2)]
          : []),
        amount === 0 ? textCell('') : amountCell(amount),
        ...(hasLag ? [textCell(paid)] : []),
      ],
    })),
    notes: [],
  };
}
