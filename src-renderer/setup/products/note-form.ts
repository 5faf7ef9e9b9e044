// The form of an autocallable or a barrier reverse convertible.
import { today } from '../../../src-shared/experiment/calendar.ts';
import type { OptionFields } from '../../../src-shared/experiment/experiment.ts';
import { optionSchema } from '../../../src-shared/experiment/field-schemas.ts';
import { LevelHistory } from '../../../src-shared/experiment/history.ts';
import { noteDates } from '../../../src-shared/experiment/note-dates.ts';
import { readTimeline } from '../../../src-shared/experiment/schedules.ts';
import { parseDate } from '../../../src-shared/input/dates.ts';
import { lenientParser } from '../../../src-shared/input/lenient-parser.ts';
import { percentText, readBox } from '../../controls/box-reading.ts';
import type { Draft } from '../draft/draft.ts';
import {
  boxValue,
  boxValues,
  filled,
  Refused,
  valueOf,
  withoutRefusals,
} from '../draft/reading.ts';
import { splitValues } from '../draft/text.ts';
import { readScheduleText, SCHEDULE, scheduleText, SWITCH } from './common-terms.ts';
import { calendarFields } from './life-terms.ts';
import { hasTerm, type ProductForm, type Term } from './product-form.ts';
import { levelsOf, stepDownOf, tidy } from './step-down.ts';

const FIRST_TERMS = { observations: 'every 3M', coupon: '2%', autocall: '100%', knockIn: '60%' };
/** With a history, a maturity may be past. */
const NO_LEVELS = { dates: [], levels: [] };
const CASE_DATES = ['maturity', 'observations', 'start', 'date'] as const;
const NO_CALL = /^(?:none|null|no|[-–—])$/i;
const ALL_OR_NONE = new Map([
  ['all', true],
  ['yes', true],
  ['none', false],
  ['no', false],
]);

function readCallLevels(text: string): unknown {
  const entries = splitValues(text, 'level');
  const levels = boxValues('level', entries).map((level, k) =>
    NO_CALL.test(String(entries[k])) ? null : level,
  );
  return levels.length === 1 && levels[0] !== null ? levels[0] : levels;
}

function callLevelsText(levels: NonNullable<OptionFields['autocall']>): string {
  return [levels]
    .flat()
    .map((level) => (level === null ? 'none' : percentText(level)))
    .join(', ');
}

const hasOneLevel = ({ terms }: Draft): boolean =>
  readBox('level', terms.autocall)?.value !== undefined;

/** A history decides the state. One that was typed as well stays, to be checked against it. */
const isTyped = (draft: Draft, key: 'missedCoupons' | 'knockedIn'): boolean =>
  !draft.terms.history || hasTerm(draft, key);

/** Moves every call level, so that the steps between them stay. */
export function moveCallLevels({ terms }: Draft, by: number): void {
  const levels = [readCallLevels(terms.autocall) as OptionFields['autocall']].flat();
  terms.autocall = callLevelsText(levels.map((level) => (level == null ? null : tidy(level + by))));
}

export const NOTE_TERMS = {
  observations: { label: 'Observations', ...SCHEDULE },
  autocall: {
    label: 'Autocall level',
    help: 'The note is repaid early if the worst performance is at or above this. One level, or one for each observation, with "none" for no call.',
    placeholder: 'none',
    kind: 'level',
    isList: true,
    read: readCallLevels,
    write: callLevelsText,
  },
  stepDown: {
    label: 'Step-down',
    help: 'The autocall level falls by this much on each observation after the first call.',
    placeholder: '0%',
    kind: 'rate',
    partOf: 'autocall',
    applies: hasOneLevel,
  },
  firstCall: {
    label: 'First call',
    help: 'The first observation that can call the note: 4 is the fourth.',
    placeholder: '1',
    kind: 'number',
    partOf: 'autocall',
    applies: hasOneLevel,
  },
  coupon: {
    label: 'Coupon',
    help: 'Paid on each observation, as a share of the notional: 2% every 3M is 8% a year.',
    placeholder: '0%',
    kind: 'rate',
  },
  couponBarrier: {
    label: 'Coupon barrier',
    help: 'The coupon is paid only if the worst performance is at or above this. Blank pays it always.',
    placeholder: 'none',
    kind: 'level',
  },
  memory: {
    label: 'Memory',
    help: 'A paid coupon brings with it those missed since the last one paid.',
    ...SWITCH,
  },
  missedCoupons: {
    label: 'Missed coupons',
    help: 'With no history: the coupons missed since the last one paid.',
    extra: 'life',
    placeholder: '0',
    kind: 'number',
    applies: (draft) =>
      isTyped(draft, 'missedCoupons') &&
      hasTerm(draft, 'memory') &&
      hasTerm(draft, 'couponBarrier'),
  },
  knockIn: {
    label: 'Knock-in',
    help: 'Once the worst performance is seen below this, the holder bears its fall below the strike. Blank protects the capital.',
    placeholder: 'none',
    kind: 'level',
  },
  knockInObserved: {
    label: 'Watched',
    help: 'When the knock-in is tested: at maturity, on the observations, or daily.',
    choices: { '': 'At maturity', observations: 'On observations', daily: 'Daily' },
    applies: (draft) => hasTerm(draft, 'knockIn'),
  },
  knockedIn: {
    label: 'Knocked in',
    help: 'With no history: the knock-in has already happened.',
    extra: 'life',
    ...SWITCH,
    applies: (draft) =>
      isTyped(draft, 'knockedIn') && hasTerm(draft, 'knockIn') && hasTerm(draft, 'knockInObserved'),
  },
  issuerCall: {
    label: 'Issuer call',
    help: 'The observations on which the issuer may repay the notional with that date\'s coupon: "all", a step such as "every 6M", or a list.',
    placeholder: 'all, or dates',
    isList: true,
    extra: 'issuerCall',
    read: (text) => ALL_OR_NONE.get(text.toLowerCase()) ?? readScheduleText(text),
    write(calls: NonNullable<OptionFields['issuerCall']>) {
      if (typeof calls === 'boolean') return calls ? 'all' : 'none';
      return Array.isArray(calls) ? JSON.stringify(calls) : scheduleText(calls);
    },
  },
} satisfies Record<string, Term>;

const parseTerms = lenientParser(optionSchema);

/** The terms that decide the dates. Undefined while any is malformed. */
function dateTerms({ terms }: Draft): OptionFields | undefined {
  const typed = {
    maturity: boxValue('time', terms.maturity),
    start: boxValue('date', terms.start),
    calendar: calendarFields(terms),
    observations: valueOf(NOTE_TERMS.observations, terms.observations),
  };
  try {
    return parseTerms(withoutRefusals(filled(typed)));
  } catch {
    return undefined;
  }
}

/** How many levels a file valued on `date` must list. Undefined while the schedule is at fault. */
function observationCount(draft: Draft, date: string): number | undefined {
  const ignore = (): void => undefined;
  const [terms, from] = [dateTerms(draft), parseDate(date.trim() || today())];
  const timeline = terms && from && readTimeline({ ...terms, history: NO_LEVELS }, from, ignore);
  if (!timeline) return undefined;
  const column = (key: 'spot' | 'fixing'): number[] =>
    draft.assets.map((asset) => readBox('number', asset[key])?.value ?? NaN);
  const fixings = draft.fixings === 'given' ? column('fixing') : undefined;
  const fields: OptionFields = { ...terms, fixings: draft.fixings === 'spots' ? 'spots' : fixings };
  const history = new LevelHistory(fields, column('spot'), timeline, ignore);
  // The schema's own count, in which a stub of a few days is no observation.
  return noteDates({ fields, timeline, history, fixings, report: ignore })?.all.length;
}

/** The observations that the typed levels are for, and how many of them have passed since. */
function numbering(draft: Draft): { count: number; passed: number } | undefined {
  const left = observationCount(draft, draft.date);
  const isFixed = draft.numberedFrom && parseDate(draft.terms.maturity);
  const count = (isFixed && observationCount(draft, draft.numberedFrom!)) || left;
  return count && left ? { count, passed: count - left } : undefined;
}

export const NOTE_FORM: ProductForm = {
  rows: [
    ['maturity', 'fixings', 'notional'],
    ['observations', 'autocall', 'stepDown', 'firstCall'],
    ['coupon', 'couponBarrier', 'memory', 'missedCoupons'],
    ['knockIn', 'knockInObserved', 'strike', 'knockedIn', 'issuerCall'],
  ],

  begin(draft) {
    if (draft.fixings === 'none') draft.fixings = 'spots';
    Object.assign(draft.terms, { strike: '' }, draft.terms.observations ? {} : FIRST_TERMS);
  },

  fields(draft, { autocall, stepDown: step = 0, firstCall: first = 1 }) {
    const isSingle = typeof autocall === 'number' && step === 0 && first === 1;
    const numbered = isSingle ? undefined : numbering(draft);
    const isStepped = typeof autocall === 'number' && !isSingle;
    if (isStepped && draft.cases.some((own) => CASE_DATES.some((key) => own[key]?.trim()))) {
      const fault = 'needs the same dates in every case. List the levels in each case instead';
      return { [step === 0 ? 'firstCall' : 'stepDown']: new Refused(fault) };
    }
    if (!numbered || typeof step !== 'number' || typeof first !== 'number') return {};
    const { count, passed } = numbered;
    if (!Number.isInteger(first) || first < 1 || first > count) {
      return { firstCall: new Refused(`must be the number of an observation, 1 to ${count}`) };
    }
    const levels =
      typeof autocall === 'number' ? levelsOf({ level: autocall, step, first }, count) : autocall;
    if (!Array.isArray(levels) || levels.length !== count) return {};
    const earlier = Array<null>(Math.max(-passed, 0)).fill(null);
    return { autocall: [...earlier, ...(levels as unknown[]).slice(Math.max(passed, 0))] };
  },

  // Levels that fall evenly become a level, a step and a first date, and then follow the schedule.
  fill(draft, { autocall }) {
    const found = draft.cases.length === 0 && stepDownOf(autocall);
    if (!found || [autocall].flat().length !== numbering(draft)?.count) return;
    draft.terms.autocall = percentText(found.level);
    draft.terms.stepDown = found.step === 0 ? '' : percentText(found.step);
    draft.terms.firstCall = found.first === 1 ? '' : String(found.first);
  },

  remark(draft) {
    const { autocall, stepDown, firstCall } = draft.terms;
    const varies = hasOneLevel(draft) ? stepDown || firstCall : autocall;
    if (!varies.trim() || !numbering(draft)?.passed) return undefined;
    return {
      text: `Call levels keep their dates: observation 1 is the first after ${draft.numberedFrom}.`,
      action: 'Count from the valuation date',
      act: (form) => delete form.numberedFrom,
    };
  },
};
