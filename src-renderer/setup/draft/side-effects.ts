// An edit may carry other terms along. Whatever the edit, these are found by comparing the two forms.
import { CONTRACT_NAMES } from '../../app/contracts.ts';
import { assetName, compact } from '../../app/format.ts';
import { takesField } from '../products/product-form.ts';
import { FIXINGS, placeholderOf, TERM_KEYS, termApplies, TERMS } from '../products/products.ts';
import type { Draft } from './draft.ts';
import { solveInForce } from './solve-draft.ts';
import { sweepsInForce } from './sweep-draft.ts';

const MOST_LISTED = 5;

function weightsText({ assets, type }: Draft): string {
  const weights = assets.map(({ weight }, i) => {
    const text = weight || (type === 'exchange' ? ['1', '-1'][i] : 'blank');
    return Number.isFinite(Number(text)) ? compact(Number(text)) : text;
  });
  if (weights.length > 1 && new Set(weights).size === 1) return `${weights[0]} each`;
  return weights.slice(0, MOST_LISTED).join(', ') + (weights.length > MOST_LISTED ? ', …' : '');
}

function termsInForce(draft: Draft): Map<string, string> {
  const terms = TERM_KEYS.filter((key) => termApplies(draft, key)).map((key): [string, string] => {
    const text = TERMS[key].summary?.(draft.terms[key]) ?? draft.terms[key];
    const blank = /^\d/.test(placeholderOf(draft, key) ?? '')
      ? placeholderOf(draft, key)
      : undefined;
    return [TERMS[key].label, TERMS[key].choices?.[text] ?? (text || blank || 'blank')];
  });
  if (takesField(draft, 'weights')) terms.push(['Weights', weightsText(draft)]);
  return new Map([
    ['Product', draft.type && CONTRACT_NAMES[draft.type]],
    ['Fixings', FIXINGS[draft.fixings].toLowerCase()],
    ...terms,
    ['Valuation date', draft.date || 'today'],
  ]);
}

/** A case lists its numbers in the order of the assets, and knows no names. */
function reordersCases(before: Draft, after: Draft): boolean {
  const order = ({ assets }: Draft): string[] =>
    assets.map(({ name }, i) => name || assetName(undefined, i));
  const hasLists = after.cases.some((own) => own.spots || own.vols || own.dividends || own.weights);
  return hasLists && order(after).some((name, i) => ![-1, i].includes(order(before).indexOf(name)));
}

/** A sentence for each term that has changed, but for the one labelled `edited`. */
export function sideEffects(before: Draft, after: Draft, edited?: string): string[] {
  const old = termsInForce(before);
  const changes = [...termsInForce(after)]
    .filter(([label, text]) => label !== edited && old.has(label) && old.get(label) !== text)
    .map(([label, text]) => `${label}: ${old.get(label)} → ${text}.`);
  if (edited !== 'Sweep' && sweepsInForce(after).length < sweepsInForce(before).length)
    changes.push('A sweep no longer applies.');
  if (edited !== 'Solve' && solveInForce(before) && !solveInForce(after))
    changes.push('It no longer solves for a term.');
  if (before.quotedAt && !after.quotedAt) changes.push("Surfaces now stand at today's spots.");
  if (reordersCases(before, after))
    changes.push("The assets have moved, and the cases' lists have not.");
  return changes;
}
