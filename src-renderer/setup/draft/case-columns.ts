import Papa from 'papaparse';
import type { MarketFields } from '../../../src-shared/experiment/experiment.ts';
import { OPTION_TYPES } from '../../../src-shared/experiment/field-schemas.ts';
import type { BoxKind } from '../../controls/box-reading.ts';
import { FIELD_KEYS, TERMS } from '../products/products.ts';
import type { CaseKey, FieldKey, OptionKey } from './draft.ts';
import { boxValue, isJson, listOf, type TextForm } from './reading.ts';
import { plainText } from './text.ts';

const AS_IN_A_FILE = 'JSON, as in an experiment file.';

const byAsset = (label: string, kind: BoxKind, example: string): TextForm => ({
  label,
  help: `One for each asset, such as ${example}.`,
  ...listOf(kind),
});

const MARKET_COLUMNS: Record<keyof MarketFields, TextForm> = {
  spots: byAsset('Spots', 'number', '20, 60'),
  vols: byAsset('Vols', 'vol', '40%, 20%'),
  dividends: byAsset('Yields', 'rate', '2%, 0'),
  correlation: {
    label: 'Correlation',
    help: 'One number, or a matrix with a slash between rows: 1, 0.4 / 0.4, 1.',
    read: (text) =>
      text.includes('/')
        ? text.split('/').filter(Boolean).map(listOf('fraction').read)
        : boxValue('fraction', text),
    write: (value: number | number[][]) =>
      Array.isArray(value)
        ? value.map(plainText).join(' / ') + (value.length > 1 ? '' : ' /')
        : plainText(value),
  },
  rate: { label: 'Rate', kind: 'rate' },
  creditSpread: { label: 'Credit spread', kind: 'rate' },
  model: { label: 'Model', help: 'local-vol or black-scholes.' },
  quanto: { label: 'Quanto', help: AS_IN_A_FILE },
  quotedAt: { label: 'Quoted at', help: AS_IN_A_FILE },
  date: { label: 'Valuation date', help: 'Such as 2027-01-04.', kind: 'date' },
  names: {
    label: 'Names',
    help: 'With commas between them. Put a name that holds a comma in quotes.',
    read: (text) => Papa.parse<string[]>(text, { delimiter: ',' }).data[0],
    write: (names: string[]) => Papa.unparse([names], { quotes: isJson(names[0]) }),
  },
};

const OPTION_COLUMNS: Record<OptionKey, TextForm> = {
  type: { label: 'Product', help: `One of ${OPTION_TYPES.join(', ')}.` },
  weights: byAsset('Weights', 'fraction', '1, -1'),
  fixings: {
    label: 'Fixings',
    help: 'One for each asset, or the word spots or start.',
    read: (text) => (/^(?:spots|start)$/i.test(text) ? text : listOf('number').read(text)),
    write: plainText,
  },
  ...(Object.fromEntries(FIELD_KEYS.map((key) => [key, TERMS[key]])) as Record<FieldKey, TextForm>),
  calendar: { label: 'Calendar', help: AS_IN_A_FILE },
  averaged: { label: 'Averaged', help: AS_IN_A_FILE },
  history: { label: 'History', help: AS_IN_A_FILE },
  exercise: {
    ...TERMS.exercise,
    label: 'Exercise',
    help: 'european, american, a step such as "every 3M", or a list of dates.',
  },
};

/** How each field of a case is written in a cell of the cases grid. */
export const CASE_COLUMNS: Record<CaseKey, TextForm> = {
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
