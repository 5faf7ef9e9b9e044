import { InputError, quoted } from '../../../src-shared/input/input-error.ts';
import { didYouMean, folded } from '../../../src-shared/input/suggest.ts';
import { CASE_COLUMNS, CASE_KEYS } from './case-columns.ts';
import type { CaseKey, Draft } from './draft.ts';
import { HEADINGS_ALONE, pastedColumn } from './pasted-numbers.ts';

const singular = (text: string): string => folded(text).replace(/s$/, '');

const keyOf = (heading: string): CaseKey | undefined =>
  CASE_KEYS.find((key) => [key, CASE_COLUMNS[key].label].map(singular).includes(singular(heading)));

function byHeadings(headings: string[]): CaseKey[] {
  const labels = CASE_KEYS.map((key) => CASE_COLUMNS[key].label);
  return headings.map((heading, c) => {
    const key = keyOf(heading);
    if (key && headings.findIndex((other) => keyOf(other) === key) === c) return key;
    const fault = key ? 'stands twice.' : `fits no column. ${didYouMean(heading, labels)}`;
    throw new InputError('', `The heading ${quoted(heading)} ${fault}`);
  });
}

/** Fills the cases from `row` down. Headings choose the columns. Without them the cells go from `column`. */
export function pasteCases(draft: Draft, row: number, column: number, block: string[][]): string[] {
  const [first, ...rest] = block;
  if (rest.length === 0 && first.every(keyOf)) throw new InputError('', HEADINGS_ALONE);
  const hasHeadings =
    rest.length > 0 && first.some(keyOf) && !first.some((text) => /^\W?\d/.test(text));
  const keys = hasHeadings
    ? byHeadings(first.slice(0, first.findLastIndex(Boolean) + 1))
    : draft.caseColumns.slice(column);
  const rows = hasHeadings ? rest : block;
  if (rows.some((cells) => cells.slice(keys.length).some(Boolean))) {
    throw new InputError(
      '',
      'More columns were pasted than fit from here. Copy their headings too.',
    );
  }
  draft.caseColumns = [...new Set([...draft.caseColumns, ...keys])];
  return keys.flatMap((key, c) => {
    const { label, kind } = CASE_COLUMNS[key];
    const { texts, notes } = pastedColumn(
      label,
      kind,
      rows.map((cells) => cells[c] ?? ''),
    );
    rows.forEach((cells, r) => {
      const own = (draft.cases[row + r] ??= {});
      if (c < cells.length) own[key] = texts[r];
    });
    return notes;
  });
}
