import { today } from '../../../src-shared/experiment/calendar.ts';
import { parseDate } from '../../../src-shared/input/dates.ts';
import { FORMS } from '../products/products.ts';
import type { Draft } from './draft.ts';

/** A product that the user comes back to is as they left it. A new one starts from the last. */
export function changeType(draft: Draft, type: Draft['type']): void {
  const { type: before, fixings, terms, assets } = draft;
  draft.leftAs[before] = {
    fixings,
    strike: terms.strike,
    weights: assets.map(({ weight }) => weight),
  };
  draft.type = type;
  const left = draft.leftAs[type];
  if (left?.weights.length !== assets.length && type) FORMS[type].begin(draft, before);
  if (!left) return;
  draft.fixings = left.fixings;
  terms.strike = left.strike;
  if (left.weights.length === assets.length)
    assets.forEach((asset, i) => (asset.weight = left.weights[i]));
}

/** Call levels stay with their dates. `blank` is the day that a blank date has meant so far. */
export function changeDate(draft: Draft, date: string, blank = today()): void {
  if (parseDate(draft.terms.maturity)) draft.numberedFrom ??= parseDate(draft.date.trim() || blank);
  draft.date = date;
}
