// Changes of a contract's kind, which carry the other terms along so that it still makes sense.
import { underlying } from '../../../src-shared/finance/payoff.ts';
import type { Product } from '../../../src-shared/finance/problem.ts';
import { parseFraction, parseNumber } from '../../../src-shared/input/numbers.ts';
import type { Draft } from './draft.ts';
import { weighEqually } from './edit-market.ts';
import { percentText } from './text.ts';

/** Where a form has no note yet. */
const NOTE_TERMS = { observations: 'every 3M', coupon: '2%', autocall: '100%', knockIn: '60%' };
/** A strike further than this factor from the underlying was meant for other assets. */
const FURTHEST_STRIKE = 3;

const rounded = (value: number): number => Number(value.toPrecision(6));

/** Today's underlying: in money, and in performances when the spots are the fixings. */
function levels({ type, assets }: Draft): { money: number; performance: number } {
  const weights = assets.map(({ weight }) => parseFraction(weight) ?? 1);
  const product = { type: type || 'basket', weights } as Product;
  const spots = assets.map(({ spot }) => parseNumber(spot) ?? NaN);
  return {
    money: underlying(product, spots),
    performance: underlying(
      product,
      spots.map(() => 1),
    ),
  };
}

/** The strike as a multiple of today's underlying, or 1 where it gives no sensible one. */
function moneyness(draft: Draft): number {
  const { money, performance } = levels(draft);
  const level = draft.fixings === 'none' ? money : performance;
  const ratio = (parseFraction(draft.terms.strike) ?? NaN) / level;
  return ratio > 1 / FURTHEST_STRIKE && ratio < FURTHEST_STRIKE ? ratio : 1;
}

function strikeAt(draft: Draft, ratio: number): string {
  const { money, performance } = levels(draft);
  if (draft.fixings !== 'none') return percentText(rounded(ratio * performance));
  return Number.isFinite(money) ? String(rounded(ratio * money)) : '';
}

export function changeFixings(draft: Draft, fixings: Draft['fixings']): void {
  const changesUnits = (draft.fixings === 'none') !== (fixings === 'none');
  const ratio = moneyness(draft);
  draft.fixings = fixings;
  if (fixings === 'given') for (const asset of draft.assets) asset.fixing ||= asset.spot;
  if (changesUnits && draft.terms.strike) draft.terms.strike = strikeAt(draft, ratio);
}

/** A strike in percent can only be of the fixings. */
export function changeStrike(draft: Draft, text: string): void {
  draft.terms.strike = text;
  if (draft.fixings === 'none' && text.trim().endsWith('%')) draft.fixings = 'spots';
}

export function changeStyle(draft: Draft, style: Draft['style']): void {
  draft.style = style;
  if (style === 'bermudan') draft.terms.exercise ||= 'every 3M';
}

export function changeType(draft: Draft, type: Draft['type']): void {
  const before = draft.type;
  const ratio = before === 'exchange' ? 1 : moneyness(draft);
  const isWeighted = (kind: Draft['type']): boolean => kind === 'basket' || kind === 'geometric';
  const isRainbow = (kind: Draft['type']): boolean => kind === 'best-of' || kind === 'worst-of';
  draft.type = type;
  if (type === '') return;
  const hasWeights = draft.assets.some(({ weight }) => weight) && before !== 'exchange';
  if (type === 'exchange' || (isWeighted(type) && !hasWeights)) weighEqually(draft);
  // Assets at different levels can only be ranked by their performance.
  const ranksAnew = type === 'autocallable' || (isRainbow(type) && !isRainbow(before));
  if (ranksAnew && draft.fixings === 'none') draft.fixings = 'spots';
  if (type !== 'autocallable') draft.terms.strike = strikeAt(draft, ratio);
  else Object.assign(draft.terms, { strike: '' }, draft.terms.observations ? {} : NOTE_TERMS);
}
