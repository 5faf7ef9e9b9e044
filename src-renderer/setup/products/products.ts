// Every product's form, by its type.
import type { Product } from '../../../src-shared/finance/problem.ts';
import type { Draft, FieldKey, TermKey } from '../draft/draft.ts';
import { COMMON_TERMS } from './common-terms.ts';
import { LIFE_FORM, LIFE_TERMS } from './life-terms.ts';
import { NOTE_FORM, NOTE_TERMS } from './note-form.ts';
import { OPTION_FORM, OPTION_TERMS } from './option-form.ts';
import {
  takesField,
  typesIn,
  type ProductForm,
  type Term,
  type TermsForm,
} from './product-form.ts';

export const FORMS: Record<Product['type'], ProductForm> = {
  exchange: OPTION_FORM,
  basket: OPTION_FORM,
  geometric: OPTION_FORM,
  'best-of': OPTION_FORM,
  'worst-of': OPTION_FORM,
  autocallable: NOTE_FORM,
};

export const TERMS: Record<TermKey, Term> = {
  ...COMMON_TERMS,
  ...OPTION_TERMS,
  ...NOTE_TERMS,
  ...LIFE_TERMS,
};
export const TERM_KEYS = Object.keys(TERMS) as TermKey[];
export const FIELD_KEYS = TERM_KEYS.filter((key) => !TERMS[key].partOf) as FieldKey[];

export const FIXINGS = {
  none: 'None',
  spots: "Today's spots",
  given: 'Given levels',
  start: 'On the start',
};

/** The ticket's own form, those of its cases, and the terms of a life, which all have. */
export function formsIn(draft: Draft): TermsForm[] {
  const types = [draft.type || 'basket', ...typesIn(draft)];
  return [...new Set(types.map((type) => FORMS[type])), LIFE_FORM];
}

export function termApplies(draft: Draft, key: TermKey): boolean {
  const { partOf = key as FieldKey, applies } = TERMS[key];
  return takesField(draft, partOf) && (applies?.(draft) ?? true);
}

export function placeholderOf(draft: Draft, key: TermKey): string | undefined {
  const { placeholder } = TERMS[key];
  return typeof placeholder === 'function' ? placeholder(draft) : placeholder;
}
