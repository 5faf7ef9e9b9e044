import { someOf, type PriceHistoryOptions } from '../../../src-shared/api/price-history.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { findMarks, tableNumbers, type ColumnMark } from '../../sheets/column-numbers.ts';
import { readDates } from '../../sheets/date-order.ts';
import { timeOfDay, type Day } from '../../../src-shared/input/dates.ts';
import { mentions } from '../headings.ts';
import type { Notes } from '../notes.ts';
import { cellAt, sampleOf, type Row, type Sheet } from '../../sheets/sheet.ts';
import { findBlocks, type Block } from './blocks.ts';
import { columnNamed, findDateColumns, turnedUpright } from './date-columns.ts';
import { findHeader, type Header } from './header.ts';
import { findTickerColumns, groupByTicker } from './tickers.ts';

/** Rows from the oldest to the newest. With no dates, a row's day is its position. */
export interface Timeline {
  rows: Row[];
  lines: number[];
  days: Day[];
  /** Since midnight. */
  seconds: number[];
  isDated: boolean;
  /** Rows of prices whose date is blank. */
  undated: number;
}

/** One field of one ticker, whatever the layout that it came in. */
export interface Column {
  /** In the sheet, from 0. */
  index: number;
  heading: string;
  /** From a ticker column or a row of tickers. Else empty. */
  ticker: string;
  timeline: Timeline;
  /** One for each row of the timeline, and NaN where there is no number. */
  values: Float64Array;
  decimal: ColumnMark;
}

/** `mayYield`: the date order and the decimal mark give way to a file that shows its own. */
export type LayoutOptions = PriceHistoryOptions & { mayYield: boolean };

const DAY_SECONDS = 86_400;

/** A column of its own for the time of day, as 09:30 or, under a heading such as "Time", as 093000. */
function findTimeColumn({ columns, rows }: Block, { headingOf }: Header): number | undefined {
  const sample = sampleOf(rows);
  return columns.find((c) => {
    const clock = mentions(headingOf(c), 'date') ? /^\d\d?:\d\d|^\d{1,6}$/ : /^\d\d?:\d\d/;
    return sample.every((row) => clock.test(String(cellAt(row, c))));
  });
}

function columnsOf(
  sheet: Sheet,
  block: Block,
  days: Day[],
  isAlone: boolean,
  options: LayoutOptions,
  notes: Notes,
): Column[] {
  const header = findHeader(block, isAlone);
  const nameOf = (c: number): string => header.headingOf(c) || `column ${c + 1}`;
  const isDated = block.date !== undefined;
  const clock = isDated ? findTimeColumn(block, header) : undefined;
  const seconds = block.rows.map((row, r) => {
    if (clock === undefined) return isDated ? timeOfDay(block.dates[r]) : 0;
    const text = String(cellAt(row, clock));
    return timeOfDay(
      text.includes(':') ? text : text.padStart(6, '0').replace(/\d\d(?!$)/g, '$&:'),
    );
  });
  const times = days.map((day, r) => day * DAY_SECONDS + seconds[r]);
  const { tickerColumn } = options;
  const keys =
    tickerColumn === undefined
      ? findTickerColumns(
          { ...block, columns: block.columns.filter((c) => c !== clock) },
          header,
          times,
        )
      : tickerColumn.toLowerCase() === 'none'
        ? []
        : [columnNamed(block.above, tickerColumn, 'tickerColumn')];
  notes.guess('header', header.lines.join(' and ') || 'none');
  if (isAlone) notes.guess('dateColumn', block.date ? `column ${block.date.index + 1}` : 'none');
  notes.guess('tickerColumn', keys.map(nameOf).join(' and ') || 'none');

  const indices = block.columns.filter((c) => c !== clock && !keys.includes(c));
  const isForced = options.decimal !== undefined && !options.mayYield;
  const marks = isForced
    ? indices.map(() => ({ mark: options.decimal! }))
    : findMarks(sheet, block.rows, indices, options.decimal);
  return groupByTicker(block, keys).flatMap(({ ticker, field, members }) => {
    if (isDated) members.sort((a, b) => times[a] - times[b]);
    else if (options.rowOrder === 'newest-first') members.reverse();
    const timeline: Timeline = {
      rows: members.map((r) => block.rows[r]),
      lines: members.map((r) => block.rows[r].line),
      days: members.map((r, position) => (isDated ? days[r] : position)),
      seconds: members.map((r) => seconds[r]),
      isDated,
      undated: block.undated,
    };
    const values = tableNumbers(
      timeline.rows,
      indices,
      marks.map(({ mark }) => mark),
    );
    return indices.map((index, i): Column => ({
      index,
      heading: field ?? header.headingOf(index),
      ticker: ticker || (header.tickerOf?.(index) ?? ''),
      timeline,
      values: values[i],
      decimal: marks[i],
    }));
  });
}

/** A sheet's columns of values, each with its ticker, its heading and its own dates. */
export function findColumns(sheet: Sheet, options: LayoutOptions, notes: Notes): Column[] {
  const below = sheet.rows.filter(({ line }) => line >= (options.header ?? 1));
  if (below.length === 0) {
    throw options.header
      ? new InputError('header', 'is past the end of the file')
      : new InputError('file', 'is empty');
  }
  const turned = options.dateColumn === undefined ? turnedUpright(below) : undefined;
  const rows = turned ?? below;
  const blocks = findBlocks(rows, findDateColumns(rows, options.dateColumn), options, notes);
  if (turned) notes.guess('dateColumn', `none: the dates run along line ${rows[0].line}`);
  if (blocks.length > 1) {
    notes.guess(
      'dateColumn',
      `one for each asset: ${someOf(blocks.map(({ date }) => String(date!.index + 1)))}`,
    );
  }
  const written = blocks.flatMap((block) =>
    block.dates.map((date, r) => ({ line: block.rows[r].line, date })),
  );
  const days = readDates(written, { given: options.dateOrder, mayYield: options.mayYield }, notes);
  const quiet: Notes = {
    ...notes,
    guess: (option, value) => option !== 'dateColumn' && notes.guess(option, value),
  };
  let start = 0;
  return blocks.flatMap((block) => {
    const own = days.slice(start, (start += block.dates.length));
    return columnsOf(sheet, block, own, blocks.length === 1, options, turned ? quiet : notes);
  });
}
