// A contract and its market in a term sheet's words.
import { dateAfter, DAYS_A_YEAR } from '../experiment/calendar.ts';
import { formatAmount, formatPercent } from './digits.ts';
import { dividendParts, isSurface, modelKindOf, type Market } from './market.ts';
import type { Note, Option, Problem, Product, Schedule } from './problem.ts';
import { isNote } from './products.ts';
import { RISK_FACTORS, type RiskFactorName } from './risk-factors.ts';

/** A longer list is given by its size or its range. */
const LONGEST_LIST = 5;

export function assetName({ names }: Pick<Market, 'names'>, asset: number): string {
  return names?.[asset] || `S${asset + 1}`;
}

const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
const areEqual = (values: number[]): boolean => values.every((value) => value === values[0]);
const level = (fraction: number): string => formatPercent(fraction, 6);

function listed(items: string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

function numbers(values: number[], format: (value: number) => string = formatAmount): string {
  if (areEqual(values)) return format(values[0]) + (values.length > 1 ? ' each' : '');
  if (values.length <= LONGEST_LIST) return listed(values.map((value) => format(value)));
  return `from ${format(Math.min(...values))} to ${format(Math.max(...values))}`;
}

/** "SPX, SX5E and NKY", or "12 assets". */
export function underlyingNames({ names, spots }: Pick<Market, 'names' | 'spots'>): string {
  if (names && spots.length <= LONGEST_LIST)
    return listed(spots.map((_, i) => assetName({ names }, i)));
  return spots.length === 1 ? '1 asset' : `${spots.length} assets`;
}

/** The tenor that a desk would say. Calendar months differ in length, hence the slack. */
export function tenorOf(years: number): string {
  const days = years * DAYS_A_YEAR;
  const months = Math.round(12 * years);
  if (months > 0 && Math.abs(days - (months * DAYS_A_YEAR) / 12) < 3) {
    return months % 12 === 0 ? `${months / 12}Y` : `${months}M`;
  }
  const isWhole = Math.abs(days - Math.round(days)) < 1e-6;
  return isWhole && years < 1 ? `${Math.round(days)}D` : `${formatAmount(years, 3)}Y`;
}

/** A time as its date, where the market has one, and otherwise as a tenor. */
export function timeName({ date }: Pick<Market, 'date'>, years: number): string {
  return date ? dateAfter(date, years) : tenorOf(years);
}

function payoffName(option: Option): string {
  switch (option.type) {
    case 'exchange':
      return 'exchange option';
    case 'basket':
      if (option.weights.length === 1) return option.right;
      return `${option.weights.some((weight) => weight < 0) ? 'spread' : 'basket'} ${option.right}`;
    case 'geometric':
    case 'best-of':
    case 'worst-of':
      return `${option.type} ${option.right}`;
  }
}

function exerciseStyle({ exercise }: Option): string {
  if (!exercise) return 'European';
  return exercise === 'american' ? 'American' : 'Bermudan';
}

const callLevels = (note: Note): number[] => note.autocall.filter((one) => one !== null);

function noteName(note: Note): string {
  if (callLevels(note).length > 0) return 'autocallable';
  return note.knockIn > 0 ? 'barrier reverse convertible' : 'coupon note';
}

function strikeOf(option: Exclude<Product, { type: 'exchange' }>): string {
  return option.fixings ? level(option.strike) : formatAmount(option.strike);
}

/** The contract without its assets: "1Y Bermudan worst-of put, strike 90%". */
export function shortTerms({ market, option }: Problem): string {
  const tenor = tenorOf(option.maturity);
  if (isNote(option)) {
    const knockIn = option.knockIn > 0 ? `, knock-in ${level(option.knockIn)}` : '';
    const name = `${market.spots.length > 1 ? 'worst-of ' : ''}${noteName(option)}`;
    return `${tenor} ${name}, coupon ${level(option.coupon)}${knockIn}`;
  }
  const style = option.exercise ? `${exerciseStyle(option)} ` : '';
  const strike = option.type === 'exchange' ? '' : `, strike ${strikeOf(option)}`;
  return `${tenor} ${style}${payoffName(option)}${strike}`;
}

/** A name for a run: "1Y worst-of put on SPX, SX5E and NKY, strike 90%". */
export function contractName(problem: Problem): string {
  const [what, ...terms] = shortTerms(problem).split(', ');
  return [`${what} on ${underlyingNames(problem.market)}`, ...terms.slice(0, 1)].join(', ');
}

function maturing(market: Market, maturity: number, verb: string): string {
  if (maturity === 0) return `${verb} today`;
  const tenor = tenorOf(maturity);
  return market.date
    ? `${verb} on ${timeName(market, maturity)} (${tenor})`
    : `${verb} in ${tenor}`;
}

function datesOf(market: Market, { times }: Schedule, noun: string): string {
  if (times.length === 1) return `1 ${noun}`;
  const steps = times.slice(1).map((time, k) => tenorOf(time - times[k]));
  const rhythm = steps.every((step) => step === steps[0]) ? `every ${steps[0]}` : 'at uneven steps';
  const start = market.date ? 'on' : 'in';
  return `${times.length} ${noun}s (${rhythm}, the first ${start} ${timeName(market, times[0])})`;
}

function sizeTerms({ fixings, notional }: Product): string[] {
  return [
    ...(fixings ? [`fixings ${numbers(fixings)}`] : []),
    ...(notional === undefined ? [] : [`notional ${formatAmount(notional)}`]),
  ];
}

function optionTerms(market: Market, option: Option): string[] {
  const hasWeights =
    'weights' in option && !(option.weights.length === 1 && option.weights[0] === 1);
  return [
    `${exerciseStyle(option)} ${payoffName(option)} on ${underlyingNames(market)}`,
    ...(hasWeights ? [`weights ${numbers(option.weights, (one) => formatAmount(one, 4))}`] : []),
    ...(option.type === 'exchange' ? [] : [`strike ${strikeOf(option)}`]),
    maturing(market, option.maturity, 'expiring'),
    ...(typeof option.exercise === 'object'
      ? [datesOf(market, option.exercise, 'exercise date')]
      : []),
  ];
}

const WATCHED: Record<Note['knockInObserved'], string> = {
  maturity: 'at maturity',
  observations: 'on the observations',
  daily: 'daily',
};

function callTerms(note: Note): string[] {
  const levels = callLevels(note);
  if (levels.length === 0) return [];
  const [first, last] = [levels[0], levels[levels.length - 1]];
  const isFalling = levels.every((one, k) => k === 0 || one <= levels[k - 1]);
  const stepped = isFalling
    ? `at ${level(first)} stepping down to ${level(last)}`
    : `between ${level(Math.min(...levels))} and ${level(Math.max(...levels))}`;
  const some = levels.length < note.autocall.length ? ` on ${levels.length} of them` : '';
  return [`autocall ${areEqual(levels) ? `at ${level(first)}` : stepped}${some}`];
}

function noteTerms(market: Market, note: Note): string[] {
  const { coupon, couponBarrier, memory, knockIn, missedCoupons } = note;
  const worst = market.spots.length > 1 ? 'the worst of ' : '';
  const barrier = ` at or above ${level(couponBarrier)}${memory ? ' with memory' : ''}`;
  return [
    `${capitalised(noteName(note))} on ${worst}${underlyingNames(market)}`,
    maturing(market, note.maturity, 'maturing'),
    datesOf(market, note.observations, 'observation'),
    ...callTerms(note),
    coupon === 0
      ? 'no coupon'
      : `coupon ${level(coupon)} a period${couponBarrier > 0 ? barrier : ''}`,
    ...(knockIn > 0
      ? [
          `knock-in below ${level(knockIn)} watched ${WATCHED[note.knockInObserved]}`,
          `strike ${strikeOf(note)}`,
        ]
      : ['capital protected']),
    ...(note.knockedIn ? ['already knocked in'] : []),
    ...(missedCoupons > 0 ? [`${missedCoupons} missed coupon${missedCoupons > 1 ? 's' : ''}`] : []),
  ];
}

/** All the terms, as one sentence. */
export function describeTerms({ market, option }: Problem): string {
  const [what, ...terms] = isNote(option) ? noteTerms(market, option) : optionTerms(market, option);
  return `${what}: ${[...terms, ...sizeTerms(option)].join('; ')}.`;
}

/** The market as one sentence. Lists are in the order of the assets. A curve is read at a year. */
export function describeMarket(market: Market): string {
  const { date, spots, vols, correlation, creditSpread } = market;
  const levels = (name: RiskFactorName, quoted: unknown[]): string => {
    const values = quoted.map((_, i) => RISK_FACTORS[name].level(market, 1, [i]));
    const isCurve = quoted.some((one) => typeof one === 'object');
    return numbers(values, formatPercent) + (isCurve ? ' at 1Y' : '');
  };
  const dividends = market.dividends.map(dividendParts);
  const yields = dividends.map((parts) => parts.yield);
  const those = (what: string, has: (asset: number) => unknown): string[] => {
    const names = spots.flatMap((_, i) => (has(i) ? assetName(market, i) : []));
    const who = names.length > LONGEST_LIST ? `${names.length} assets` : listed(names);
    return names.length > 0 ? [`${what} for ${who}`] : [];
  };
  const reading =
    modelKindOf(market) === 'local-vol'
      ? 'local vol from a surface'
      : 'a surface read at its forwards';
  const cash = those('cash dividends', (i) => dividends[i].cash.length);
  const s = spots.length > 1 ? 's' : '';
  const pairs = correlation.flatMap((row, i) => row.slice(i + 1));
  const rho = (value: number): string => formatAmount(value, 3);
  const terms = [
    `spot${s} ${numbers(spots)}`,
    `vol${s} ${levels('vol', vols)}`,
    ...those(reading, (i) => isSurface(vols[i])),
    ...(yields.some((one) => one !== 0)
      ? [`yield${s} ${levels('dividend', yields)}`, ...cash]
      : [cash[0] ?? 'no dividends']),
    ...those('quanto', (i) => market.quanto?.[i]),
    ...(pairs.length === 0
      ? []
      : [areEqual(pairs) ? `correlation ${rho(pairs[0])}` : `correlations ${numbers(pairs, rho)}`]),
    `rate ${levels('rate', [market.rate])}`,
    ...(creditSpread === undefined
      ? []
      : [`credit spread ${levels('creditSpread', [creditSpread])}`]),
  ];
  return `Market${date ? ` on ${date}` : ''}: ${terms.join('; ')}.`;
}
