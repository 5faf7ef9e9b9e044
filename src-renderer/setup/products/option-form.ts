// The form of a call or put on a basket, the best or the worst, and of an exchange option.
import type { ScheduleFields } from '../../../src-shared/experiment/experiment.ts';
import type { Draft } from '../draft/draft.ts';
import { weighEqually } from '../draft/edit-assets.ts';
import { REQUIRED } from '../draft/reading.ts';
import { readScheduleText, SCHEDULE, scheduleText } from './common-terms.ts';
import { takesField, type ProductForm, type Term } from './product-form.ts';
import { strikeText, typedStrike, underlyingLevel } from './strike-units.ts';

/** A strike further than this factor from the underlying was meant for another product. */
const FURTHEST_STRIKE = 3;

export const OPTION_TERMS = {
  right: {
    label: 'Call or put',
    help: 'A call pays the excess over the strike, and a put the shortfall.',
    choices: { '': 'Call', put: 'Put' },
  },
  style: {
    label: 'Exercise',
    help: 'European is at maturity alone, Bermudan on a schedule of dates, and American at any time.',
    choices: { '': 'European', bermudan: 'Bermudan', american: 'American' },
    partOf: 'exercise',
    follow({ terms }) {
      if (terms.style === 'bermudan') terms.exercise ||= SCHEDULE.placeholder;
    },
  },
  exercise: {
    label: 'Exercise dates',
    ...SCHEDULE,
    applies: ({ terms }) => terms.style === 'bermudan',
    // A case names the style here too.
    read: (text) => (/^(?:european|american)$/i.test(text) ? text : readScheduleText(text)),
    write: (value: string | ScheduleFields) =>
      typeof value === 'string' ? value : scheduleText(value),
  },
  averaging: {
    ...SCHEDULE,
    label: 'Averaging',
    help: 'Each asset counts at its mean over these dates: a step such as "every 1M", or a list. For a European option.',
    placeholder: 'none, or every 1M',
    extra: 'averaging',
  },
} satisfies Record<string, Term>;

const isRainbow = (type: Draft['type']): boolean => type === 'best-of' || type === 'worst-of';

export const OPTION_FORM: ProductForm = {
  rows: [['right', 'strike', 'maturity', 'fixings', 'notional', 'style', 'exercise', 'averaging']],

  begin(draft, before) {
    const { type } = draft;
    const old = { ...draft, type: before };
    const ratio = before === 'exchange' ? 1 : typedStrike(old) / underlyingLevel(old);
    const hasWeights = draft.assets.some(({ weight }) => weight) && before !== 'exchange';
    if (type === 'exchange' || (takesField(draft, 'weights') && !hasWeights)) weighEqually(draft);
    // Assets at different levels can only be ranked by their performance.
    if (isRainbow(type) && !isRainbow(before) && draft.fixings === 'none') draft.fixings = 'spots';
    const moneyness = ratio > 1 / FURTHEST_STRIKE && ratio < FURTHEST_STRIKE ? ratio : 1;
    draft.terms.strike = strikeText(draft, moneyness * underlyingLevel(draft));
  },

  fields(draft, { style, exercise, strike }) {
    // The schema asks for a strike only once it has a maturity and a market.
    const needsStrike = draft.cases.length === 0 && takesField(draft, 'strike');
    return {
      strike: strike ?? (needsStrike ? REQUIRED : undefined),
      exercise: style === 'bermudan' ? (exercise ?? REQUIRED) : style,
    };
  },

  fill({ terms }, { exercise = 'european' }) {
    if (typeof exercise === 'object') terms.style = 'bermudan';
    else Object.assign(terms, { style: exercise === 'american' ? exercise : '', exercise: '' });
  },
};
