import type { OptionFields } from '../../../src-shared/experiment/experiment.ts';
import { OPTION_FIELDS } from '../../../src-shared/experiment/option-terms.ts';
import { folded } from '../../../src-shared/input/suggest.ts';
import type { BoxKind } from '../../controls/box-reading.ts';
import type { Draft, Extra, FieldKey, TermKey } from '../draft/draft.ts';
import type { Fields, TextForm } from '../draft/reading.ts';
import { unlessBlank } from '../draft/text.ts';

/** One box of the contract. It is a list with `choices`, and a tick with `isSwitch`. */
export interface Term extends TextForm {
  placeholder?: string | ((draft: Draft) => string);
  /** A blank is the default. */
  choices?: Record<string, string>;
  isSwitch?: boolean;
  /** It grows with its text. */
  isList?: boolean;
  /** Where the other terms decide how it is read. */
  kindIn?: (draft: Draft) => BoxKind;
  /** For a box that is no field of a file: the field that it helps to make. */
  partOf?: keyof OptionFields;
  /** For such a box: where the schema reports its faults, such as `calendar.holidays`. */
  field?: string;
  /** Out of sight until that part of the form is used. */
  extra?: Extra;
  /** For text that is not typed: what stands in its place. */
  summary?: (text: string) => string;
  /** Whether it means anything beside the other terms. If not, it is hidden and left out. */
  applies?: (draft: Draft) => boolean;
  /** What else follows when it is edited. */
  follow?: (draft: Draft) => void;
}

/** Terms that belong together. */
export interface TermsForm {
  /** The boxes, row by row. The first row follows the choice of product. */
  rows: (TermKey | 'fixings')[][];
  /** The fields that are more than one box's value. `typed` has those of the boxes that apply. */
  fields: (draft: Draft, typed: Partial<Record<TermKey, unknown>>) => Fields;
  /** The reverse, once the rest of the form is filled. */
  fill: (draft: Draft, option: OptionFields) => void;
  /** A line under the boxes. */
  remark?: (
    draft: Draft,
  ) => { text: string; action: string; act: (draft: Draft) => void } | undefined;
}

/** All that the ticket knows of a family of products. */
export interface ProductForm extends TermsForm {
  /** Makes a valid contract of the one that the user has just left. */
  begin: (draft: Draft, before: Draft['type']) => void;
}

/** The products in the form: the ticket's own, or those of its cases. */
export function typesIn({ type, cases }: Draft): (keyof typeof OPTION_FIELDS)[] {
  const named = (cases.length > 0 ? cases : [{}]).map((own) =>
    folded(unlessBlank(own.type) ?? type),
  );
  const types = Object.keys(OPTION_FIELDS) as (keyof typeof OPTION_FIELDS)[];
  return types.filter((known) => named.includes(folded(known)));
}

/** Whether any contract in the form takes this field. The form hides it otherwise. */
export function takesField(draft: Draft, field: keyof OptionFields): boolean {
  return typesIn(draft).some((type) => OPTION_FIELDS[type].includes(field));
}

/** Whether the ticket or any case fills in a term, or ticks it. */
export function hasTerm({ terms, cases }: Draft, key: FieldKey): boolean {
  return [terms, ...cases].some((own) => !/^(?:no)?$/.test(own[key]?.trim() ?? ''));
}
