// The terms of a trade that has been struck: its start, what has happened since, and its calendar.
import { today } from '../../../src-shared/experiment/calendar.ts';
import type { OptionFields } from '../../../src-shared/experiment/experiment.ts';
import { counted } from '../../../src-shared/api/wording.ts';
import { parseDate } from '../../../src-shared/input/dates.ts';
import type { Draft } from '../draft/draft.ts';
import { boxValue, filled, REQUIRED, valueOf, type Fields } from '../draft/reading.ts';
import { plainText, splitList } from '../draft/text.ts';
import { SWITCH } from './common-terms.ts';
import { hasTerm, type Term, type TermsForm } from './product-form.ts';

export type Levels = NonNullable<OptionFields['history']>;

export const historyOf = (text: string): Levels | undefined =>
  text ? (JSON.parse(text) as Levels) : undefined;

export function historySummary(text: string): string {
  const dates = historyOf(text)?.dates.toSorted();
  if (!dates) return '';
  return dates.length > 1
    ? `${counted(dates.length, 'date')}, ${dates[0]} to ${dates.at(-1)}`
    : (dates.at(0) ?? 'No dates');
}

export const LIFE_TERMS = {
  start: {
    label: 'Start',
    help: 'The date on which it was struck. Steps and tenors then count from it, past dates included.',
    placeholder: 'a date',
    kind: 'date',
    extra: 'life',
    follow(draft) {
      const [start, date] = [draft.terms.start, draft.date.trim() || today()].map((text) =>
        parseDate(text),
      );
      if (draft.fixings === 'spots' && start && date && start < date) draft.fixings = 'start';
    },
  },
  history: {
    label: 'History',
    help: "The assets' levels since the start, from a file or a paste. The fixings, the coupons paid and missed, the knock-in and past averaging follow from them.",
    extra: 'life',
    summary: historySummary,
  },
  averagedCount: {
    label: 'Dates averaged',
    help: "With no history: how many averaging dates are past. Each asset's mean over them goes in the market's grid.",
    placeholder: '0',
    kind: 'number',
    partOf: 'averaged',
    field: 'averaged.count',
    extra: 'life',
    applies: (draft) =>
      draft.terms.averagedCount !== '' || (hasTerm(draft, 'averaging') && !draft.terms.history),
  },
  paymentLag: {
    label: 'Payment lag',
    help: 'Business days from each observation, or from maturity, to its payment.',
    placeholder: '0',
    kind: 'number',
    extra: 'calendar',
  },
  roll: {
    label: 'Roll',
    help: 'Where a date goes that falls on a weekend or a holiday. Modified following stays in its month.',
    choices: {
      '': 'None',
      following: 'Following',
      'modified-following': 'Mod. following',
      preceding: 'Preceding',
    },
    partOf: 'calendar',
    extra: 'calendar',
  },
  endOfMonth: {
    label: 'Month ends',
    help: "Whether steps of months from a month's last day land on last days.",
    choices: { '': 'Not stated', yes: 'Last days', no: 'Same day' },
    read: SWITCH.read,
    partOf: 'calendar',
    extra: 'calendar',
  },
  holidays: {
    label: 'Holidays',
    help: 'Dates that are no business days, beside weekends. Type them, or paste a column.',
    placeholder: 'none',
    isList: true,
    read: splitList,
    partOf: 'calendar',
    field: 'calendar.holidays',
    extra: 'calendar',
  },
} satisfies Record<string, Term>;

export function calendarFields(terms: Draft['terms']): Fields | undefined {
  const parts = ['roll', 'holidays', 'endOfMonth'] as const;
  return filled(
    Object.fromEntries(parts.map((key) => [key, valueOf(LIFE_TERMS[key], terms[key])])),
  );
}

export const LIFE_FORM: TermsForm = {
  rows: [
    ['start', 'history', 'averagedCount'],
    ['paymentLag', 'roll', 'endOfMonth', 'holidays'],
  ],

  fields: ({ assets, terms }, { averagedCount: count }) => ({
    calendar: calendarFields(terms),
    averaged:
      typeof count === 'number' && count !== 0
        ? { count, means: assets.map(({ mean }) => boxValue('number', mean) ?? REQUIRED) }
        : undefined,
  }),

  fill({ terms, assets }, { calendar: { roll = '', endOfMonth, holidays } = {}, averaged }) {
    terms.roll = roll;
    terms.endOfMonth = endOfMonth === undefined ? '' : SWITCH.write(endOfMonth);
    terms.holidays = plainText(holidays);
    terms.averagedCount = plainText(averaged?.count);
    assets.forEach((asset, i) => (asset.mean = plainText(averaged?.means[i])));
  },
};
