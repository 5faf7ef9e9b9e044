import type { Option, Product } from '../finance/problem.ts';
import { quoted } from '../input/input-error.ts';
import { LIMITS } from '../input/limits.ts';
import { parseFraction } from '../input/numbers.ts';
import type { MarketFields, OptionFields } from './experiment.ts';
import { completeNote } from './note-terms.ts';
import { checkLength, type Report } from './report.ts';
import { readMaturity, readSchedule, type Maturity } from './times.ts';

const TERMS = ['type', 'maturity', 'fixings', 'notional'] as const;
const STRUCK = [...TERMS, 'exercise', 'strike', 'right'] as const;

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

function exerciseTerm(
  { exercise = 'european' }: OptionFields,
  maturity: Maturity,
  report: Report,
): Pick<Option, 'exercise'> {
  if (exercise === 'european') return {};
  if (exercise === 'american') return maturity.years > 0 ? { exercise } : {};
  const read = readSchedule('exercise', exercise, maturity, LIMITS.exerciseDates, report);
  return read && read.times.length > 1 ? { exercise: { times: read.times } } : {};
}

/** The product that a case's fields describe. Terms at their defaults are left out of an option. */
export function completeProduct(
  fields: OptionFields,
  market: MarketFields,
  report: Report,
): Product | undefined {
  const { type, right = 'call', notional = 1 } = fields;
  const assets = (market.spots ?? fields.weights)?.length ?? 2;
  const end = readMaturity(fields.maturity, market.date, report);
  if (!type) report('type', `is required: one of ${Object.keys(OPTION_FIELDS).join(', ')}`);
  if (!type || !end) return undefined;

  const fixings = fields.fixings === 'spots' ? market.spots : fields.fixings;
  checkLength('fixings', fixings, assets, report);
  const common = {
    maturity: end.years,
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

  if (type === 'autocallable') {
    const terms = completeNote(fields, end, assets, report);
    const strike = fields.fixings && strikeOf(fields.strike ?? 1);
    return terms && strike ? { type, ...common, ...terms, strike } : undefined;
  }
  const terms = { ...common, ...exerciseTerm(fields, end, report) };
  if (type === 'exchange')
    return { type, ...terms, weights: exchangeWeights(fields, assets, report) };
  const strike = strikeOf(fields.strike);
  switch (type) {
    case 'best-of':
    case 'worst-of':
      return strike === undefined ? undefined : { type, ...terms, strike, right };
    case 'basket':
    case 'geometric': {
      const weights = fields.weights ?? (assets === 1 ? [1] : undefined);
      if (!weights) report('weights', `is required for a ${type} option, one for each asset`);
      checkLength('weights', weights, assets, report);
      return weights && strike !== undefined
        ? { type, ...terms, weights, strike, right }
        : undefined;
    }
  }
}
