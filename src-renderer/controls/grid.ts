import Papa from 'papaparse';
import type { BoxKind } from './box-reading.ts';

export interface GridColumn {
  label: string;
  help?: string;
  kind?: BoxKind;
  /** Words, not numbers, so aligned left. */
  words?: boolean;
}

/** What a box opens into. */
export interface Opening {
  /** Of its button. */
  label: string;
  /** Stands in the place of the text, while that is more than a number. */
  summary?: string;
}

export interface GridCell {
  text: string;
  /** Names the cell to a screen reader and in an error message. */
  label: string;
  placeholder?: string;
  error?: string;
  opens?: Opening;
}

export interface GridRow {
  heading: string;
  cells: GridCell[];
}

/** The cells copied from a spreadsheet, if the clipboard holds more than one. */
export function pastedBlock(event: ClipboardEvent): string[][] | undefined {
  const text = event.clipboardData?.getData('text/plain') ?? '';
  const { data } = Papa.parse<string[]>(text, { delimiter: '\t', skipEmptyLines: 'greedy' });
  return data.flat().length > 1 ? data.map((row) => row.map((cell) => cell.trim())) : undefined;
}
