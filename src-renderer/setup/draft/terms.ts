// How each term of a contract is written as text, in the ticket and in a cell of the cases grid.
import { parseTenor } from '../../../src-shared/experiment/calendar.ts';
import type { OptionFields, ScheduleFields } from '../../../src-shared/experiment/experiment.ts';
import { parseNumber } from '../../../src-shared/input/numbers.ts';
import { asMeant, type PercentKey } from './percentages.ts';
import { percentText, plainText, splitList, splitValues } from './text.ts';

export interface TextForm {
  label: string;
  help?: string;
  read?: (text: string) => unknown;
  write?: (value: never) => string;
}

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
  return kind === 'every' ? { every } : { times: splitList(rest) };
}

export function scheduleText({ every, times = [] }: ScheduleFields): string {
  return every === undefined ? `on ${plainText(times)}` : `every ${every}`;
}

const NO_CALL = /^(?:none|null|no|[-–—])$/i;

function readCallLevels(text: string): unknown {
  const levels = splitValues(text).map((level) =>
    NO_CALL.test(String(level)) ? null : asMeant('autocall', String(level)),
  );
  return levels.length === 1 && levels[0] !== null ? levels[0] : levels;
}

function callLevelsText(levels: NonNullable<OptionFields['autocall']>): string {
  const each = [levels].flat().map((level) => (level === null ? 'none' : percentText(level)));
  return each.join(', ');
}

const EXPONENTS: Record<string, number> = { k: 3, m: 6, mm: 6, bn: 9 };

/** Also 250k and 1.5m. A notional has no three decimals, so 100,000 is a hundred thousand. */
function readNotional(text: string): string {
  const [, digits, unit] = /^(.+?)\s*(k|mm?|bn)$/i.exec(text) ?? [];
  if (unit && parseNumber(digits) !== undefined) {
    return `${parseNumber(digits)}e${EXPONENTS[unit.toLowerCase()]}`;
  }
  return /^[1-9]\d{0,2},\d{3}$/.test(text) ? text.replace(',', '') : text;
}

export const percentage = (key: PercentKey): Pick<TextForm, 'read' | 'write'> => ({
  read: (text) => asMeant(key, text),
  write: percentText,
});

const ANSWERS = new Map([
  ['yes', true],
  ['no', false],
]);
const yesOrNo = {
  read: (text: string) => ANSWERS.get(text.toLowerCase()) ?? text,
  write: (value: boolean) => (value ? 'yes' : 'no'),
};

const SCHEDULE_HELP =
  'A step counted back from maturity, such as "every 3M", or a list of dates or tenors. The maturity is always among them.';

const FORMS = {
  right: {
    label: 'Call or put',
    help: 'A call pays the excess over the strike, and a put the shortfall.',
  },
  strike: {
    label: 'Strike',
    help: 'A percentage of the fixings, such as 90%. With no fixings, a level in the units of the spots.',
  },
  maturity: {
    label: 'Maturity',
    help: 'A tenor such as 6M or 1Y, a date such as 2028-01-04, or a number of years.',
  },
  notional: {
    label: 'Notional',
    help: 'Multiplies the payoff. 1m and 250k serve too.',
    read: readNotional,
    write: (value: number) =>
      Number.isInteger(value) && value >= 1e4 ? value.toLocaleString('en') : String(value),
  },
  exercise: {
    label: 'Exercise dates',
    help: SCHEDULE_HELP,
    read: (text) => (/^(?:european|american)$/i.test(text) ? text : readScheduleText(text)),
    write: (value: string | ScheduleFields) =>
      typeof value === 'string' ? value : scheduleText(value),
  },
  observations: {
    label: 'Observations',
    help: SCHEDULE_HELP,
    read: readScheduleText,
    write: scheduleText,
  },
  coupon: {
    label: 'Coupon',
    help: 'Paid on each observation, as a share of the notional: 2% every 3M is 8% a year.',
    ...percentage('coupon'),
  },
  couponBarrier: {
    label: 'Coupon barrier',
    help: 'The coupon is paid only if the worst performance is at or above this. Blank pays it always.',
    ...percentage('couponBarrier'),
  },
  memory: {
    label: 'Memory',
    help: 'A paid coupon brings with it those missed since the last one paid.',
    ...yesOrNo,
  },
  autocall: {
    label: 'Autocall level',
    help: 'The note is repaid early if the worst performance is at or above this. One level, or one for each observation, with "none" for no call.',
    read: readCallLevels,
    write: callLevelsText,
  },
  knockIn: {
    label: 'Knock-in',
    help: 'Once the worst performance is seen below this, the holder bears its fall below the strike. Blank protects the capital.',
    ...percentage('knockIn'),
  },
  knockInObserved: {
    label: 'Watched',
    help: 'When the knock-in is tested: at maturity, on the observations, or daily.',
  },
  missedCoupons: {
    label: 'Missed coupons',
    help: 'For a running note with memory: the coupons missed since the last one paid.',
  },
  knockedIn: {
    label: 'Knocked in',
    help: 'For a running note: the knock-in has already happened.',
    ...yesOrNo,
  },
} satisfies Record<Exclude<keyof OptionFields, 'type' | 'weights' | 'fixings'>, TextForm>;

export type TermKey = keyof typeof FORMS;
export const TERMS: Record<TermKey, TextForm> = FORMS;
export const TERM_KEYS = Object.keys(FORMS) as TermKey[];

export function textOf({ write = plainText }: TextForm, value: unknown): string {
  return value === undefined ? '' : write(value as never);
}

export function valueOf({ read }: TextForm, typed = ''): unknown {
  const text = typed.trim();
  if (text === '') return undefined;
  return read ? read(text) : text;
}
