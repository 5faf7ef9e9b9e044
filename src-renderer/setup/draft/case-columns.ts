import Papa from 'papaparse';
import type { MarketFields, OptionFields } from '../../../src-shared/experiment/experiment.ts';
import { OPTION_TYPES } from '../../../src-shared/experiment/field-schemas.ts';
import { asMeant, type PercentKey } from './percentages.ts';
import { percentage, TERMS, type TextForm } from './terms.ts';
import { percentText, plainText, splitList } from './text.ts';

const list = (example: string): Omit<TextForm, 'label'> => ({
  help: `One for each asset, such as ${example}.`,
  read: (text) => splitList(text),
});
const percentList = (key: PercentKey, example: string): Omit<TextForm, 'label'> => ({
  ...list(example),
  read: (text) => splitList(text).map((entry) => asMeant(key, entry)),
  write: (values: number[]) => values.map(percentText).join(', '),
});

const MARKET_COLUMNS: Record<
  Exclude<keyof MarketFields, 'creditSpread' | 'quanto' | 'model' | 'quotedAt'>,
  TextForm
> = {
  spots: { label: 'Spots', ...list('20, 60') },
  vols: { label: 'Vols', ...percentList('vol', '40%, 20%') },
  dividends: { label: 'Yields', ...percentList('dividend', '2%, 0') },
  correlation: {
    label: 'Correlation',
    help: 'One number, or a matrix with a slash between rows: 1, 0.4 / 0.4, 1.',
    read: (text) =>
      text.includes('/')
        ? text
            .split('/')
            .filter(Boolean)
            .map((row) => splitList(row))
        : text,
    write: (value: number | number[][]) =>
      Array.isArray(value)
        ? value.map(plainText).join(' / ') + (value.length > 1 ? '' : ' /')
        : plainText(value),
  },
  rate: { label: 'Rate', ...percentage('rate') },
  date: { label: 'Valuation date', help: 'Such as 2027-01-04.' },
  names: {
    label: 'Names',
    help: 'With commas between them. Put a name that holds a comma in quotes.',
    read: (text) => Papa.parse<string[]>(text, { delimiter: ',' }).data[0],
    write: (names: string[]) => Papa.unparse([names]),
  },
};

const OPTION_COLUMNS: Record<keyof OptionFields, TextForm> = {
  type: { label: 'Product', help: `One of ${OPTION_TYPES.join(', ')}.` },
  weights: { label: 'Weights', ...list('1, -1') },
  fixings: {
    label: 'Fixings',
    help: 'One for each asset, or the word spots.',
    read: (text) => (/^spots$/i.test(text) ? text : splitList(text)),
  },
  ...TERMS,
  exercise: {
    ...TERMS.exercise,
    label: 'Exercise',
    help: 'european, american, a step such as "every 3M", or a list of dates.',
  },
};

export type CaseKey = 'label' | keyof typeof MARKET_COLUMNS | keyof OptionFields;
/** How each field of a case is written in a cell of the cases grid. */
export const CASE_COLUMNS: Record<
  Exclude<CaseKey, 'creditSpread' | 'quanto' | 'model' | 'quotedAt'>,
  TextForm
> = {
  label: { label: 'Label' },
  ...MARKET_COLUMNS,
  ...OPTION_COLUMNS,
};
export const CASE_KEYS = Object.keys(CASE_COLUMNS) as CaseKey[];

/** The part of a case that holds a field. The label is in neither. */
export function partOf(key: CaseKey): 'market' | 'option' | undefined {
  if (key in MARKET_COLUMNS) return 'market';
  return key in OPTION_COLUMNS ? 'option' : undefined;
}
