import type { Quantity } from '../finance/measures.ts';
import type { Problem } from '../finance/problem.ts';
import type { ByQuote, NoteOutlook } from '../finance/results.ts';

export interface Cell {
  kind: 'value' | 'error' | 'stderr' | 'seconds' | 'text';
  /** At full precision. Null in a text cell or an empty one. */
  value: number | null;
  /** As it is shown. */
  text: string;
  best?: boolean;
  /** Quoted from the paper, not computed here. */
  published?: boolean;
  /** An rError smaller than its reference can resolve. */
  unresolved?: boolean;
  /** Why the cell is empty, or a warning about its value. */
  note?: string;
}

export interface TableColumn {
  label: string;
  /** A heading that neighbouring columns share. */
  group?: string;
  published?: boolean;
  /** In CSV and TSV it follows `Notes`, so that it moves no other column. */
  appended?: boolean;
  /** As `appended`, but it follows `Contract` and `Market` too. */
  trailing?: boolean;
}

export interface TableRow {
  /** One for each of the table's `headings`. Viewers merge equal neighbours downwards. */
  headers: string[];
  cells: Cell[];
}

/** What one case priced, in a sentence each. */
export interface CaseDescription {
  label: string;
  terms: string;
  market: string;
}

/** What the page, the terminal and every export draw. */
export interface Table {
  title: string;
  /** Titles of the leading label columns. */
  headings: string[];
  columns: TableColumn[];
  rows: TableRow[];
  notes: string[];
  cases?: CaseDescription[];
  /** Names the table in a LaTeX label. */
  key?: string;
}

/** What runs across a table, as its columns. `auto` goes by the table's shape. */
export const ACROSS = ['auto', 'methods', 'cases', 'quantities', 'measures'] as const;
export type Across = (typeof ACROSS)[number];

export interface TableOptions {
  /** A result's label, with its experiment when comparing several. By default the best result. */
  reference?: { label: string; experiment?: number };
  show?: 'values' | 'errors' | 'both';
  /** Significant digits of values. By default, those that each value's error leaves. */
  digits?: number;
  /** A layout for readers. Without it the table is the fixed grid that programs read. */
  across?: Across;
  /** Which way round the fixed grid lies. It overrides `across`. */
  methodsAs?: 'columns' | 'rows';
  quantities?: Quantity[];
  stderr?: boolean;
  timings?: boolean;
}

export const EXPORT_FORMATS = ['csv', 'xlsx', 'tex', 'md', 'json', 'tsv'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];
/** A run can also be one report that stands alone. */
export const RUN_FORMATS = [...EXPORT_FORMATS, 'html'] as const;
export type RunFormat = (typeof RUN_FORMATS)[number];
/** The formats that hold tables alone. */
export type TableFormat = Exclude<ExportFormat, 'json'>;

/** One rError of one result, for charts. */
export interface ErrorPoint {
  experiment: number;
  /** The task's index in its experiment. */
  task: number;
  case: string;
  label: string;
  /** The label before any sweep, after its experiment's number where there are several. */
  method: string;
  /** Whether this is a network's corrected value. */
  corrected: boolean;
  seconds: number;
  quantity: Quantity;
  /** The number's heading, such as Δ2. */
  component: string;
  /** Counted from 0, for delta and gamma. */
  asset?: number;
  /** The second of a pair. */
  otherAsset?: number;
  value: number;
  /** Null when there is no reference. */
  error: number | null;
  /** Set for a repeated task, whose value, error and time are then means over its seeds. */
  worstError?: number;
}

export interface Comparison {
  table: Table;
  /** The layout that the table has. */
  across: Exclude<Across, 'auto'>;
  /** Every quantity that the results were asked for. */
  quantities: Quantity[];
  /** The results that could serve as the reference, and the one that did. */
  references: NonNullable<TableOptions['reference']>[];
  reference?: TableOptions['reference'];
  points: ErrorPoint[];
  /** For a sweep of paths, nodes or the like: the fitted orders. */
  convergence?: Table;
  /** Across experiments: only the settings that differ. */
  differences?: Table;
  /** Across experiments: their values, and each one's change from the first. */
  sideBySide?: Table;
}

export interface Fact {
  name: string;
  text: string;
  detail?: string;
}

/** The best that is known about one case. */
export interface CaseReport {
  case: CaseDescription;
  /** With any solved value in place. */
  problem: Problem;
  /** Absent until a method has finished. */
  price?: {
    value: string;
    /** Such as "± 0.004". Empty when no digit shown is in doubt, or no error is stated. */
    error: string;
    /** Which result it is, and what kind of error it has. */
    source: string;
  };
  /** With `solve`, this is the answer, and the price is only the target. */
  solved?: { name: string; value: string; error: string };
  /** The premium in percent, the 95% interval, a note's par coupon, and the like. */
  facts: Fact[];
  /** In desk units: by asset, then by pair of assets where those were asked for. */
  risk: Table[];
  /** A note's dates, with their levels and the chance of a call. */
  schedule?: Table;
  outlook?: NoteOutlook;
  /** The dates that a contract's history has decided. */
  life?: Table;
  /** As the result has it, and in desk units for each asset. */
  vegaMap?: ByQuote[];
  vegaTables: Table[];
  /** The assets, and any curves. */
  market: Table[];
}
