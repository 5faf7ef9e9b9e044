// The parts of the form that stay out of sight until they are asked for, or hold something.
import { TERM_KEYS, termApplies, TERMS } from '../products/products.ts';
import type { Draft, Extra, TermKey } from './draft.ts';

export const EXTRA_NAMES: Record<Extra, string> = {
  averaging: 'Averaging',
  issuerCall: 'Issuer call',
  life: 'Start and history',
  calendar: 'Calendar and payment lag',
  quanto: 'Quanto',
  creditSpread: 'Credit spread',
  repeats: 'Repeats',
};

export const QUANTO_KEYS = ['ownRate', 'fxVol', 'fxCorrelation'] as const;

const termsOf = (extra: Extra): TermKey[] => TERM_KEYS.filter((key) => TERMS[key].extra === extra);

/** Each of its boxes, as the object that holds its text and the key there. */
function boxesOf(draft: Draft, extra: Extra): [holder: object, key: string][] {
  if (extra === 'creditSpread' || extra === 'repeats') return [[draft, extra]];
  return extra === 'quanto'
    ? draft.assets.flatMap((asset) => QUANTO_KEYS.map((key): [object, string] => [asset, key]))
    : termsOf(extra).map((key) => [draft.terms, key]);
}

export function isShown(draft: Draft, extra: Extra | undefined): boolean {
  if (!extra || draft.extras.includes(extra)) return true;
  if (extra === 'life' && draft.fixings === 'start') return true;
  return boxesOf(draft, extra).some(([holder, key]) => Reflect.get(holder, key) !== '');
}

/** Whether the product has any of its terms. */
export function isOffered(draft: Draft, extra: Extra): boolean {
  const terms = termsOf(extra);
  return terms.length === 0 || terms.some((key) => termApplies(draft, key));
}

/** Shows it, or empties and hides it. */
export function toggleExtra(draft: Draft, extra: Extra): string[] {
  if (!isShown(draft, extra)) {
    draft.extras.push(extra);
    return [];
  }
  const boxes = boxesOf(draft, extra).filter(([holder, key]) => Reflect.get(holder, key) !== '');
  for (const [holder, key] of boxes) Reflect.set(holder, key, '');
  draft.extras = draft.extras.filter((other) => other !== extra);
  if (extra === 'life' && draft.fixings === 'start') draft.fixings = 'spots';
  return boxes.length > 0 ? [`Removed: ${EXTRA_NAMES[extra].toLowerCase()}.`] : [];
}
