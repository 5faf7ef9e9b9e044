// A strike is in money, or with fixings a share of them. These carry it from one to the other.
import { underlying } from '../../../src-shared/finance/payoff.ts';
import type { Product } from '../../../src-shared/finance/problem.ts';
import { percentText, readBox } from '../../controls/box-reading.ts';
import type { Draft } from '../draft/draft.ts';

const rounded = (value: number): number => Number(value.toPrecision(6));

/** Today's underlying in the strike's units. With `longLeg`, that of a spread's long assets alone. */
export function underlyingLevel({ type, assets, fixings }: Draft, longLeg = false): number {
  const all = assets.map(({ weight }) => readBox('fraction', weight)?.value ?? 1);
  const isSpread = longLeg && type === 'basket' && all.some((weight) => weight > 0);
  const weights = isSpread ? all.map((weight) => Math.max(weight, 0)) : all;
  const levels = assets.map(({ spot }) =>
    fixings === 'none' ? (readBox('number', spot)?.value ?? NaN) : 1,
  );
  return underlying({ type: type || 'basket', weights } as Product, levels);
}

export function typedStrike({ fixings, terms }: Draft): number {
  return readBox(fixings === 'none' ? 'number' : 'level', terms.strike)?.value ?? NaN;
}

export function strikeText({ fixings }: Draft, strike: number): string {
  if (!Number.isFinite(strike)) return '';
  return fixings === 'none' ? String(rounded(strike)) : percentText(rounded(strike));
}

/** The strike stays the same multiple of the underlying. */
export function changeFixings(draft: Draft, fixings: Draft['fixings']): void {
  const changesUnits = (draft.fixings === 'none') !== (fixings === 'none');
  const moneyness = typedStrike(draft) / underlyingLevel(draft, true);
  draft.fixings = fixings;
  if (fixings === 'given') for (const asset of draft.assets) asset.fixing ||= asset.spot;
  const from = draft.terms.strike;
  if (!changesUnits || !from || draft.type === 'autocallable') return;
  const to =
    draft.converted?.to === from
      ? draft.converted.from
      : strikeText(draft, moneyness * underlyingLevel(draft, true));
  draft.terms.strike = to;
  draft.converted = { from, to };
}
