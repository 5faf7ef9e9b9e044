// A contract and its market in a term sheet's words.
import { formatAmount, formatPercent } from './digits.ts';
import { dividendParts, isSurface, modelKindOf, type Market } from './market.ts';
import type { Problem } from './problem.ts';
import { rulesOf } from './products.ts';
import { RISK_FACTORS, type RiskFactorName } from './risk-factors.ts';
import {
  areEqual,
  assetName,
  listed,
  LONGEST_LIST,
  numbers,
  tenorOf,
  timeName,
  underlyingNames,
} from './words.ts';

/** The contract without its assets: "1Y Bermudan worst-of put, strike 90%". */
export function shortTerms({ market, option }: Problem): string {
  const { ended } = option.standing ?? {};
  return `${ended ?? tenorOf(option.maturity)} ${rulesOf(option).headline(option, market)}`;
}

/** A name for a run: "1Y worst-of put on SPX, SX5E and NKY, strike 90%". */
export function contractName(problem: Problem): string {
  const [what, ...terms] = shortTerms(problem).split(', ');
  return [`${what} on ${underlyingNames(problem.market)}`, ...terms.slice(0, 1)].join(', ');
}

function commonTerms({ market, option }: Problem): string[] {
  const { fixings, notional, paymentTimes } = option;
  return [
    ...(paymentTimes
      ? [`last payment ${market.date ? 'on' : 'in'} ${timeName(market, paymentTimes.at(-1)!)}`]
      : []),
    ...(fixings ? [`fixings ${numbers(fixings)}`] : []),
    ...(notional === undefined ? [] : [`notional ${formatAmount(notional)}`]),
  ];
}

/** All the terms, as one sentence. */
export function describeTerms({ market, option }: Problem): string {
  const [what, ...terms] = rulesOf(option).phrases(option, market);
  return `${what}: ${[...terms, ...commonTerms({ market, option })].join('; ')}.`;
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
