// A price history's own rows, for the assets of a market: a contract's past, or days to replay.
import { someOf, type PriceHistoryOptions } from '../../src-shared/api/price-history.ts';
import { isoDate } from '../../src-shared/input/dates.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { folded } from '../../src-shared/input/suggest.ts';
import { range } from '../math/vectors.ts';
import { onDays, sharedDays } from './align.ts';
import { assetsOf, tellApart, type Asset } from './assets.ts';
import { chooseAssets } from './choose.ts';
import { Report, type Notes } from './notes.ts';
import { checkDated, windowOf } from './read.ts';
import { checkAlike, returnsAsGiven } from './returns.ts';
import { periodsPerYear } from './scale.ts';
import { readSeries, type Series } from './series.ts';
import { readSources, type PriceFile } from './sources.ts';

export interface WantedAssets {
  /** Of the market. */
  names?: string[];
  count: number;
  /** The places in the market of those that are wanted, from 0. All of them by default. */
  picked?: number[];
}

export interface Levels {
  /** The file's own names, in the order wanted. */
  names: string[];
  /** Oldest first. Null from a file with none. */
  dates: string[] | null;
  /** [row][asset]. A file of returns gives an index that is 1 before its first row. */
  levels: number[][];
  isReturns: boolean;
  warnings: string[];
}

/** The file's name for each wanted asset: by name where all match, and by order where none does. */
function matched(
  found: string[],
  wanted: WantedAssets,
  isOrdered: boolean,
  notes: Notes,
): string[] {
  const { names, count, picked = range(count) } = wanted;
  const same = (names ?? []).map((name) => found.find((own) => folded(own) === folded(name)));
  if (picked.every((i) => same[i] !== undefined)) return picked.map((i) => same[i]!);
  const isForAll = found.length === count;
  const inOrder = isForAll ? picked.map((i) => found[i]) : found;
  const agrees = same.every((own, i) => own === undefined || (isForAll && own === found[i]));
  if (inOrder.length === picked.length && (agrees || isOrdered)) {
    const pairs = inOrder.map(
      (own, k) => `${quoted(own)} for ${names?.[picked[k]] ?? `asset ${picked[k] + 1}`}`,
    );
    if (!isOrdered && found.length > 1) {
      notes.warn(`The columns were taken in order: ${someOf(pairs)}. --columns sets another.`);
    }
    return inOrder;
  }
  const lacking = picked.find((i) => same[i] === undefined)!;
  const fault = names ? `none is named ${quoted(names[lacking])}` : `the market has ${count}`;
  throw new InputError(
    'columns',
    `the file's assets are ${someOf(found.map(quoted), 12)}, and ${fault}. List one for each asset in --columns`,
  );
}

function indexOf(
  assets: Asset[],
  all: Series[],
  isDated: boolean,
  options: PriceHistoryOptions,
  notes: Notes,
): Float64Array[] {
  const { days } = all[0];
  const usual = days.slice(1).map(() => true);
  const periods = periodsPerYear(isDated ? days : undefined, usual, options.periods, notes);
  return returnsAsGiven(assets, all, periods, options.values, notes).map((returns) => {
    let total = 0;
    return returns.map((step) => Math.exp((total += step)));
  });
}

/** A contract is fixed on the close as it was, and not as later dividends have adjusted it. */
function unadjusted(asset: Asset): Asset {
  const { claim, fields = [] } = asset.judged;
  const close =
    claim.isAdjusted && fields.find((one) => one.claim.field === 'close' && !one.claim.isAdjusted);
  return close ? { ...asset, judged: close } : asset;
}

/**
 * Reads the files once. The answer gives the days on which each of some assets has a price, however
 * few. With `asFixed`, they are a contract's own past, which must be dated prices.
 */
export async function openLevels(
  files: PriceFile[],
  options: PriceHistoryOptions = {},
  asFixed = false,
): Promise<(wanted: WantedAssets) => Levels> {
  const window = windowOf(options);
  const report = new Report();
  const sources = await readSources(files, options, report);
  const isOrdered = Boolean(options.columns?.length);
  const found = isOrdered ? [] : sources.flatMap((source) => assetsOf(source, options));
  tellApart(found, report);
  if (found.length === 0) found.push(...chooseAssets(sources, options, report));
  return (wanted) => {
    const own = new Report();
    const notes = own.notes();
    const names = matched([...new Set(found.map(({ name }) => name))], wanted, isOrdered, notes);
    const assets = names
      .flatMap((name) => found.filter((asset) => asset.name === name))
      .map((asset) => (asFixed && !isOrdered && !options.field ? unadjusted(asset) : asset));
    const [isDated, { isReturns }] = [checkDated(assets, options, notes), assets[0]];
    if (asFixed && isReturns)
      throw new InputError('file', 'holds returns, and a contract needs prices');
    if (asFixed && !isDated) throw new InputError('file', 'has no dates. Check --date-column');
    const whole = readSeries(assets, window, options);
    checkAlike(assets, whole);
    const days = sharedDays(whole);
    if (days.length === 0)
      throw new InputError('file', 'has no day on which every asset has a price');
    const skipped = Math.max(...whole.map((series) => series.days.length)) - days.length;
    if (skipped > 0) notes.warn(`Days on which some asset has no price were left out: ${skipped}.`);
    const all = names.map((name) =>
      onDays(
        whole.find((series) => series.name === name)!,
        days,
      ),
    );
    const values = isReturns
      ? indexOf(assets, all, isDated, options, notes)
      : all.map((series) => series.values);
    return {
      names,
      dates: isDated ? days.map(isoDate) : null,
      levels: days.map((_, row) => values.map((column) => column[row])),
      isReturns,
      warnings: [...report.warnings, ...own.warnings],
    };
  };
}

/** A contract's `history`. */
export async function readLevels(
  files: PriceFile[],
  wanted: WantedAssets,
  options: PriceHistoryOptions = {},
): Promise<{ dates: string[]; levels: number[][]; warnings: string[] }> {
  const { dates, levels, warnings } = (await openLevels(files, options, true))(wanted);
  return { dates: dates!, levels, warnings };
}
