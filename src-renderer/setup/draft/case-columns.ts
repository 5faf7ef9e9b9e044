import { percentText, plainText, splitList } from './text.ts';

/** How one field of a case is written in a cell of the cases grid. */
export interface CaseColumn {
  label: string;
  /** The part of the case that holds the field. The label is in neither. */
  part?: 'market' | 'option';
  help?: string;
  read?: (text: string) => unknown;
  write?: (value: never) => string;
}

const LIST_HELP = 'One for each asset, such as 20, 60.';
const list = { help: LIST_HELP, read: (text: string) => splitList(text) };
const percentList = { ...list, write: (values: number[]) => values.map(percentText).join(', ') };

const COLUMNS = {
  label: { label: 'Label' },
  spots: { label: 'Spots', part: 'market', ...list },
  vols: {
    label: 'Vols',
    part: 'market',
    ...percentList,
    help: 'One for each asset, such as 40%, 20%.',
  },
  dividends: {
    label: 'Yields',
    part: 'market',
    ...percentList,
    help: 'One for each asset, such as 2%, 0.',
  },
  correlation: {
    label: 'Correlation',
    part: 'market',
    help: 'One number, or a matrix with a slash between rows: 1, 0.4 / 0.4, 1.',
    read: (text) => (text.includes('/') ? text.split('/').filter(Boolean).map(list.read) : text),
    write: (value: number | number[][]) =>
      Array.isArray(value)
        ? value.map(plainText).join(' / ') + (value.length > 1 ? '' : ' /')
        : plainText(value),
  },
  rate: { label: 'Rate', part: 'market', write: percentText },
  names: { label: 'Names', part: 'market', read: (text) => splitList(text, /,/) },
  type: {
    label: 'Contract',
    part: 'option',
    help: 'exchange, basket, geometric, best-of or worst-of.',
  },
  right: { label: 'Right', part: 'option', help: 'call or put.' },
  weights: {
    label: 'Weights',
    part: 'option',
    ...list,
    help: 'One for each asset, such as 1, -1.',
  },
  strike: { label: 'Strike', part: 'option' },
  maturity: { label: 'Maturity', part: 'option', help: 'In years.' },
} satisfies Record<string, CaseColumn>;

export type CaseKey = keyof typeof COLUMNS;
export const CASE_COLUMNS: Record<CaseKey, CaseColumn> = COLUMNS;
export const CASE_KEYS = Object.keys(COLUMNS) as CaseKey[];
