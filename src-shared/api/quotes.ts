// Files of quotes: what settles how one is read, and what comes of it. docs/markets.md explains both.
import { z } from 'zod';
import type { CurveFields, DividendFields, SurfaceFields } from '../experiment/experiment.ts';
import type { Time } from '../experiment/experiment.ts';
import type { Right } from '../finance/problem.ts';
import { DATE_ORDERS, DELIMITERS } from './price-history-choices.ts';
import * as choices from './quote-choices.ts';
import { groupBy } from '../group-by.ts';

const text = z.string().max(1000);

const tableOptions = {
  date: text,
  unit: z.enum(choices.QUOTE_UNITS),
  timeUnit: z.enum(choices.TIME_UNITS),
  sheet: text,
  encoding: text,
  delimiter: z.enum(Object.keys(DELIMITERS) as (keyof typeof DELIMITERS)[]),
  decimal: z.enum(['.', ',']),
  dateOrder: z.enum(DATE_ORDERS),
};

/** `rate` is a curve and `yield` an asset's dividends. The market's own schema checks both. */
export const surfaceOptionsSchema = z
  .strictObject({
    ...tableOptions,
    spot: z.number().positive(),
    rate: z.unknown(),
    yield: z.unknown(),
    expiry: z.union([z.number(), text]),
    axis: z.enum(choices.STRIKE_AXES),
    rows: z.enum(choices.GRID_ROWS),
    use: z.enum(choices.CHAIN_VALUES),
    exercise: z.enum(choices.CHAIN_EXERCISES),
    right: z.enum(['call', 'put']),
    root: text,
  })
  .partial();

export const curveOptionsSchema = z
  .strictObject({
    ...tableOptions,
    kind: z.enum([...choices.CURVE_KINDS, ...choices.DIVIDEND_KINDS]),
    compounding: z.enum(choices.COMPOUNDINGS),
    column: text,
  })
  .partial();

export type SurfaceOptions = z.infer<typeof surfaceOptionsSchema>;
export type CurveOptions = z.infer<typeof curveOptionsSchema>;
export type QuoteOptions = SurfaceOptions & CurveOptions;

/** The market that a file is read into. It supplies what neither an option nor the file gives. */
export const surroundingsSchema = z
  .strictObject({ date: text, spot: z.number(), rate: z.unknown(), dividends: z.unknown() })
  .partial();

export type Surroundings = z.infer<typeof surroundingsSchema>;

export interface QuoteFileRequest<Options> {
  file: { name: string; base64: string };
  options?: Options;
  market?: Surroundings;
}

export interface DroppedQuote {
  line: number;
  expiry?: Time;
  strike?: number;
  right?: Right;
  cause: string;
}

/** The causes of the dropped quotes, the commonest first. */
export function byCause(dropped: DroppedQuote[]): [string, DroppedQuote[]][] {
  return [...groupBy(dropped, ({ cause }) => cause)].sort(
    ([, one], [, other]) => other.length - one.length,
  );
}

/** What `sdbs surface --json` prints. `vols` and `dividends` are one asset's entries of a market. */
export interface FittedSurface {
  spot: number;
  date: string;
  vols: SurfaceFields;
  dividends: DividendFields;
  /** Of the misses, in vol. */
  fit: { rms: number; worst: number };
  dropped: DroppedQuote[];
  warnings: string[];
}

/** What `sdbs curve --json` prints. */
export interface ReadCurve {
  rate: CurveFields;
  warnings: string[];
}

export interface ReadDividends {
  dividends: DividendFields;
  warnings: string[];
}

/** One expiry of a fit, by rising strike. */
export interface SmileView {
  time: number;
  label: string;
  forward: number;
  /** The vol at the forward. */
  atTheMoney: number;
  strikes: number[];
  quoted: number[];
  fitted: number[];
  /** Half of each bid-ask spread, in vol. */
  spreads?: number[];
  /** From the expiry before until this one. */
  localVol: { levels: number[]; vols: number[] };
}

export interface FitView {
  spot: number;
  quotes: number;
  rms: number;
  worst: number;
  smiles: SmileView[];
  /** The worst first. `miss` is the model's vol less the quote. */
  unmatched: { time: number; label: string; strike: number; miss: number }[];
  warning?: string;
}

/** For the app. Term vols have no `view`. */
export interface SurfacePreview extends FittedSurface {
  view?: FitView;
}
