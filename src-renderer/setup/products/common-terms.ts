// The terms that every product has, and the kinds of box that products share.
import { parseTenor } from '../../../src-shared/experiment/calendar.ts';
import type { ScheduleFields } from '../../../src-shared/experiment/experiment.ts';
import { boxValue, boxValues } from '../draft/reading.ts';
import { plainText, splitList } from '../draft/text.ts';
import type { Term } from './product-form.ts';

const RHYTHMS = new Map([
  ['weekly', '1W'],
  ['monthly', '1M'],
  ['quarterly', '3M'],
  ['semiannual', '6M'],
  ['semiannually', '6M'],
  ['annual', '1Y'],
  ['annually', '1Y'],
  ['yearly', '1Y'],
]);

/** "every 3M", "quarterly", or a list. A lone tenor or number is a step, unless "on" precedes it. */
export function readScheduleText(text: string): ScheduleFields {
  const [, word = '', rest] = /^(every\b|on\b)?\s*(.*)$/is.exec(text.trim()) ?? [];
  const every = RHYTHMS.get(rest.toLowerCase().replace('-', '')) ?? rest;
  const isStep = parseTenor(every) !== undefined || /^[\d.]+$/.test(every);
  const kind = word.toLowerCase() || (isStep ? 'every' : 'on');
  const schedule =
    kind === 'every'
      ? { every: boxValue('time', every) }
      : { times: boxValues('time', splitList(rest)) };
  return schedule as ScheduleFields;
}

export function scheduleText({ every, times = [] }: ScheduleFields): string {
  return every === undefined ? `on ${plainText(times)}` : `every ${every}`;
}

export const SCHEDULE = {
  help: 'A step such as "every 3M", or a list of dates or tenors. The maturity is always among them.',
  placeholder: 'every 3M',
  isList: true,
  read: readScheduleText,
  write: scheduleText,
} satisfies Omit<Term, 'label'>;

export const SWITCH = {
  isSwitch: true,
  read: (text) => (/^(?:yes|no)$/i.test(text) ? /^y/i.test(text) : text),
  write: (value: boolean) => (value ? 'yes' : 'no'),
} satisfies Omit<Term, 'label'>;

/** A percentage stays text, by which the schema knows that it is of the fixings. */
export function readStrikeText(text: string): unknown {
  return text.endsWith('%') ? text : boxValue('number', text);
}

export const COMMON_TERMS = {
  strike: {
    label: 'Strike',
    help: 'A percentage of the fixings, such as 90%. With no fixings, a level in the units of the spots.',
    placeholder({ type, fixings }) {
      if (type === 'autocallable') return '100%';
      return fixings === 'none' ? 'a level, or %' : '% of fixings';
    },
    kindIn: ({ fixings }) => (fixings === 'none' ? 'number' : 'level'),
    read: readStrikeText,
    follow(draft) {
      if (draft.fixings === 'none' && draft.terms.strike.trim().endsWith('%'))
        draft.fixings = 'spots';
    },
  },
  maturity: {
    label: 'Maturity',
    help: 'A tenor such as 6M or 1Y, a date such as 2028-01-04, or a number of years.',
    placeholder: '1Y, or a date',
    kind: 'time',
  },
  notional: {
    label: 'Notional',
    help: 'Multiplies the payoff. 1m and 250k serve too.',
    placeholder: '1',
    kind: 'amount',
  },
} satisfies Record<string, Term>;
