/** From files to a market: what each column is, then the series by date, then the estimates. */
import type {
  PriceHistoryMarket,
  PriceHistoryOptions,
  PriceHistoryPreview,
} from '../../src-shared/api/price-history.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { align } from './align.ts';
import type { Asset } from './assets.ts';
import { chooseAssets } from './choose.ts';
import { isoDate, readings, type Day } from '../../src-shared/input/dates.ts';
import { doubtsOf, doubtsOfCopies } from './doubts.ts';
import { Report, type Notes } from './notes.ts';
import { checkAlike, returnsAsGiven, returnsOfPrices } from './returns.ts';
import { periodsPerYear, usualSteps } from './scale.ts';
import { readSeries, type Window } from './series.ts';
import { readSources, within, type PriceFile } from './sources.ts';
import { volsAndCorrelation } from './statistics.ts';

const PREVIEW_ROWS = 5;
/** A row for each second of a year. */
const MOST_PERIODS = 31_557_600;

/** A bare year or month stands for its first day in `from`, and for its last in `to`. */
function boundOf(text: string, option: 'from' | 'to'): Day {
  const short = /^(\d{4})(?:-(0[1-9]|1[0-2]))?$/.exec(text.trim());
  if (short) {
    const [year, month] = [Number(short[1]), Number(short.at(2) ?? (option === 'from' ? 1 : 12))];
    return (
      (option === 'from' ? Date.UTC(year, month - 1, 1) : Date.UTC(year, month, 0)) / 86_400_000
    );
  }
  const { dmy, mdy, ymd } = readings(text.trim());
  if (ymd !== undefined && ymd === dmy && ymd === mdy) return ymd;
  throw new InputError(option, `${quoted(text)} is not a date. Write it as year-month-day`);
}

export function windowOf({ from, to }: PriceHistoryOptions): Window {
  const window = {
    from: from === undefined ? -Infinity : boundOf(from, 'from'),
    to: to === undefined ? Infinity : boundOf(to, 'to'),
  };
  if (window.from > window.to) throw new InputError('from', 'must not be after --to');
  return window;
}

/** Whether the rows have dates. Without them they can be neither joined nor cut to a window. */
export function checkDated(assets: Asset[], options: PriceHistoryOptions, notes: Notes): boolean {
  const undated = assets.find(({ judged }) => !judged.column.timeline.isDated);
  if (!undated) return true;
  if (assets.some(({ source }) => source !== undated.source)) {
    throw within(
      undated.source.label,
      new InputError(
        'file',
        'has no dates, so it cannot be joined with another. Check --date-column',
      ),
    );
  }
  const bound = (['from', 'to'] as const).find((option) => options[option] !== undefined);
  if (bound) throw new InputError(bound, 'needs a file with dates');
  const order = (options.rowOrder ?? 'oldest-first').replace('-', ' ');
  notes.guess('rowOrder', order);
  const taken = options.periods === undefined ? `daily, ${order}` : order;
  notes.warn(
    `No column of dates was found, so the rows were taken as ${taken}. --periods, --row-order and --date-column say otherwise.`,
  );
  return false;
}

/** The days in the window that have a row, complete or not, and the rows with a blank date. */
function countRows(assets: Asset[], { from, to }: Window): number {
  const timelines = [...new Set(assets.map(({ judged }) => judged.column.timeline))];
  const days = new Set<Day>();
  for (const timeline of timelines)
    for (const day of timeline.days) if (day >= from && day <= to) days.add(day);
  return days.size + Math.max(...timelines.map(({ undated }) => undated));
}

async function readMarket(
  files: PriceFile[],
  options: PriceHistoryOptions,
  report: Report,
): Promise<PriceHistoryMarket> {
  if (options.periods !== undefined && !(options.periods > 0 && options.periods <= MOST_PERIODS)) {
    throw new InputError('periods', 'must be the number of rows in a year, such as 252');
  }
  const window = windowOf(options);
  const notes = report.notes();
  const assets = chooseAssets(await readSources(files, options, report), options, report);
  const isDated = checkDated(assets, options, notes);
  const whole = readSeries(assets, window, options);
  if (whole.every(({ days }) => days.length === 0) && (options.from ?? options.to) !== undefined) {
    throw new InputError(
      options.from === undefined ? 'to' : 'from',
      'leaves no rows. Check --from and --to',
    );
  }
  checkAlike(assets, whole);
  const all = align(whole, { isDated, chosen: Boolean(options.columns?.length) }, notes);

  const { days, lines } = all[0];
  const { isReturns } = assets[0];
  // A return spans its own period, whatever rows are missing beside it.
  const spaced = isReturns
    ? whole.reduce((a, b) => (b.days.length > a.days.length ? b : a)).days
    : days;
  const usual = isDated
    ? usualSteps(spaced, isReturns ? { ...notes, warn: () => undefined } : notes)
    : days.slice(1).map(() => true);
  const periods = periodsPerYear(isDated ? spaced : undefined, usual, options.periods, notes);
  if (!isReturns) notes.guess('values', 'prices');
  const returns = isReturns
    ? returnsAsGiven(assets, all, periods, options.values, notes)
    : all.map((series) => returnsOfPrices(series, usual));
  const ends = isReturns ? [...days.keys()] : usual.flatMap((isUsual, i) => (isUsual ? i + 1 : []));
  doubtsOf(all, returns, ends, isDated).forEach(notes.warn);
  const estimates = volsAndCorrelation(returns, periods);
  doubtsOfCopies(all, estimates.correlation).forEach(notes.warn);
  return {
    names: all.map(({ name }) => name),
    spots: all.map(({ values }) => (isReturns ? null : values[days.length - 1])),
    ...estimates,
    rowsUsed: days.length,
    rowsSkipped: countRows(assets, window) - days.length,
    periodsPerYear: periods,
    firstDate: isDated ? isoDate(days[0]) : null,
    lastDate: isDated ? isoDate(days[days.length - 1]) : null,
    preview: [...days.keys()].slice(-PREVIEW_ROWS).map((r) => ({
      date: isDated ? isoDate(days[r]) : `line ${lines[r]}`,
      prices: all.map(({ values }) => values[r]),
    })),
    warnings: [...report.warnings],
    ...report.reading(),
  };
}

/** The last spots, the vols and the correlation. An InputError's field is the option that may settle it. */
export function readPriceHistory(
  files: PriceFile[],
  options: PriceHistoryOptions = {},
): Promise<PriceHistoryMarket> {
  return readMarket(files, options, new Report());
}

/** Like `readPriceHistory`, but a refusal comes with what was found so far, to choose from. */
export async function previewPriceHistory(
  files: PriceFile[],
  options: PriceHistoryOptions = {},
): Promise<PriceHistoryPreview> {
  const report = new Report();
  try {
    const market = await readMarket(files, options, report);
    return { ...report.reading(), market };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...report.reading(), problem: error.issues[0] };
  }
}
