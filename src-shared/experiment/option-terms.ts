import type { Option, Product } from '../finance/problem.ts';
import { isNote } from '../finance/products.ts';
import { dateOf, endedProduct } from '../finance/standing.ts';
import { quoted } from '../input/input-error.ts';
import { LIMITS } from '../input/limits.ts';
import { parseFraction } from '../input/numbers.ts';
import type { MarketFields, OptionFields } from './experiment.ts';
import { LevelHistory } from './history.ts';
import { optionLife, type Reading } from './life.ts';
import { completeNote } from './note-terms.ts';
import { checkLength, type Report } from './report.ts';
import {
  isToCome,
  isToday,
  paymentTime,
  readSchedule,
  readTimeline,
  yearsTo,
} from './schedules.ts';

const DATES = ['start', 'history', 'paymentLag', 'calendar', 'paymentTimes', 'standing'] as const;
const TERMS = ['type', 'maturity', 'fixings', 'notional', ...DATES] as const;
const STRUCK = [...TERMS, 'exercise', 'strike', 'right', 'averaging', 'averaged'] as const;

/** The fields that each contract takes. */
export const OPTION_FIELDS: Record<Product['type'], readonly (keyof OptionFields)[]> = {
  exchange: [...TERMS, 'exercise', 'weights'],
  basket: [...STRUCK, 'weights'],
  geometric: [...STRUCK, 'weights'],
  'best-of': STRUCK,
  'worst-of': STRUCK,
  autocallable: [
    ...TERMS,
    'observations',
    'coupon',
    'couponBarrier',
    'memory',
    'autocall',
    'knockIn',
    'knockInObserved',
    'strike',
    'missedCoupons',
    'knockedIn',
    'issuerCall',
  ],
};

/** A strike past this many times the underlying at its fixings was not meant as a fraction. */
const FURTHEST_STRIKE = 10;

/** The strike as a number, or what is wrong with it. */
export function readStrike(
  strike: number | string,
  { type, fixings, weights }: Pick<OptionFields, 'type' | 'fixings' | 'weights'>,
): number | string {
  const value = typeof strike === 'number' ? strike : parseFraction(strike);
  if (value === undefined) return `must be a number, not ${quoted(strike)}`;
  if (!fixings) {
    if (typeof strike === 'number') return strike;
    return `${quoted(strike)} is a percentage, which needs fixings. Add "fixings": "spots" or a level for each asset, or give the strike in money`;
  }
  if (type === 'autocallable' && !(value > 0)) return `must be above 0, not ${value}`;
  const gross = type === 'basket' ? weights?.reduce((sum, w) => sum + Math.abs(w), 0) : undefined;
  if (typeof strike === 'string' || Math.abs(value) <= FURTHEST_STRIKE * (gross || 1)) return value;
  return `is a fraction of the fixings, and ${value} is far too large for one. Write 90% as 0.9 or "90%"`;
}

function exchangeWeights(fields: OptionFields, assets: number, report: Report): number[] {
  const { weights = [1, -1] } = fields;
  if (assets !== 2) {
    report(
      'type',
      `an exchange option needs two assets, not ${assets}. Use a basket with strike 0`,
    );
    return weights;
  }
  checkLength('weights', weights, assets, report);
  if (weights[0] * weights[1] > 0) {
    report('weights', 'need opposite signs: [2, -3] receives 2 of one asset for 3 of the other');
  }
  return weights;
}

function withExercise(option: Option, { fields, timeline, report }: Reading): Option {
  const { exercise = 'european', paymentLag } = fields;
  const isAmerican = exercise === 'american' && timeline.years > 0;
  if (isAmerican && paymentLag) report('paymentLag', 'needs dates, which an American option lacks');
  const read =
    typeof exercise === 'object' &&
    readSchedule('exercise', exercise, timeline, LIMITS.exerciseDates, report);
  const earlier = read ? read.all.slice(0, -1) : [];
  const times = [...earlier.filter(isToCome), option.maturity];
  const paidAt = (time: number): number => paymentTime(timeline, time, paymentLag);
  return {
    ...option,
    ...(isAmerican ? { exercise } : times.length > 1 && { exercise: { times } }),
    ...(paymentLag && { paymentTimes: times.map(paidAt) }),
    ...(earlier.some(isToday) && { standing: { today: dateOf(option, 0, paidAt(0)) } }),
  };
}

function withPast(option: Option, assets: number, reading: Reading): Option {
  const { fields, timeline, history, report } = reading;
  const { averaging, averaged } = option.type === 'exchange' ? ({} as OptionFields) : fields;
  if ((averaging ?? averaged) && (fields.exercise ?? 'european') !== 'european') {
    report('averaging', 'is for a European option');
  }
  if (averaging?.every !== undefined && history.isGiven && timeline.start === undefined) {
    report('start', 'is required with a history, to tell which dates have passed');
  }
  if (averaged && history.isGiven) report('averaged', 'follows from the history. Leave it out');
  checkLength('averaged', averaged?.means, assets, report);
  const { all = [] } =
    (averaging && readSchedule('averaging', averaging, timeline, LIMITS.averagingDates, report)) ??
    {};
  const times = all.filter(isToCome);
  const past = averaged ? [] : all.filter((time) => !isToCome(time));
  const lived = optionLife(option, past, reading);
  const standing = { ...option.standing, ...lived.standing };
  if (standing.ended) return endedProduct(option, standing);
  return {
    ...option,
    ...(times.length > 0 && { averaging: { times } }),
    ...(averaged && { averaged }),
    ...lived,
    ...(lived.standing && { standing }),
  };
}

function readFixings(reading: Reading, spots: number[] | undefined): number[] | undefined {
  const { fields, timeline, history, report } = reading;
  if (fields.fixings !== 'start') return fields.fixings === 'spots' ? spots : fields.fixings;
  if (timeline.start !== undefined)
    return history.levelsAt(yearsTo(timeline, timeline.start), 'the start');
  report('start', 'is required, since the fixings are read on it');
  return undefined;
}

function productOf(type: Product['type'], assets: number, reading: Reading): Product | undefined {
  const { fields, timeline, fixings, report } = reading;
  const { right = 'call', notional = 1 } = fields;
  const common = {
    maturity: timeline.years,
    ...(fixings && { fixings }),
    ...(notional !== 1 && { notional }),
  };
  const strikeOf = (written: OptionFields['strike']): number | undefined => {
    const read =
      written === undefined ? `is required for a ${type} option` : readStrike(written, fields);
    if (typeof read === 'number') return read;
    report('strike', read);
    return undefined;
  };
  const dated = (option: Option): Option =>
    withPast(withExercise(option, reading), assets, reading);

  switch (type) {
    case 'autocallable':
      return completeNote(common, fixings && strikeOf(fields.strike ?? 1), assets, reading);
    case 'exchange':
      return dated({ type, ...common, weights: exchangeWeights(fields, assets, report) });
    case 'best-of':
    case 'worst-of': {
      const strike = strikeOf(fields.strike);
      return strike === undefined ? undefined : dated({ type, ...common, strike, right });
    }
    case 'basket':
    case 'geometric': {
      const strike = strikeOf(fields.strike);
      const weights = fields.weights ?? (assets === 1 ? [1] : undefined);
      if (!weights) report('weights', `is required for a ${type} option, one for each asset`);
      checkLength('weights', weights, assets, report);
      return weights && strike !== undefined
        ? dated({ type, ...common, weights, strike, right })
        : undefined;
    }
  }
}

/** A stored problem brings these two with it. */
function withStored(product: Product, { fields, report }: Reading): Product {
  const { paymentTimes, standing } = fields;
  const dates = isNote(product) ? product.observations : product.exercise;
  const times = typeof dates === 'object' ? dates.times : [product.maturity];
  const isAmiss =
    paymentTimes?.length !== times.length || paymentTimes.some((it, k) => it < times[k]);
  if (paymentTimes && isAmiss) report('paymentTimes', 'needs a time on or after each date');
  return { ...product, ...(paymentTimes && { paymentTimes }), ...(standing && { standing }) };
}

/** The product that a case's fields describe. Terms at their defaults are left out of an option. */
export function completeProduct(
  fields: OptionFields,
  market: MarketFields,
  report: Report,
): Product | undefined {
  const { type } = fields;
  const assets = (market.spots ?? fields.weights)?.length ?? 2;
  const timeline = readTimeline(fields, market.date, report);
  if (!type) report('type', `is required: one of ${Object.keys(OPTION_FIELDS).join(', ')}`);
  if (!type || !timeline) return undefined;

  const spots = market.spots ?? new Array<number>(assets).fill(1);
  const history = new LevelHistory(fields, spots, timeline, report);
  const reading: Reading = { fields, timeline, history, report };
  reading.fixings = readFixings(reading, market.spots);
  checkLength('fixings', reading.fixings, assets, report);
  if (fields.fixings === 'spots' && (timeline.start ?? Infinity) < timeline.today) {
    report(
      'fixings',
      `cannot be today's spots, since the start is past. Give the levels, or "start" with a history`,
    );
  }
  const product = productOf(type, assets, reading);
  return product && withStored(product, reading);
}
