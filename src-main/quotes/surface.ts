// `sdbs surface`: a file of vols or prices, as one asset's entries of a market, and their fit.
import { surfaceOptionsSchema } from '../../src-shared/api/quotes.ts';
import type { FitView, SurfacePreview, Surroundings } from '../../src-shared/api/quotes.ts';
import type { DividendFields, SurfaceFields } from '../../src-shared/experiment/experiment.ts';
import { parseMarket } from '../../src-shared/experiment/experiment-schema.ts';
import type { Market } from '../../src-shared/finance/market.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { lenientParser } from '../../src-shared/input/lenient-parser.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { poorFitWarning } from '../models/fit-warnings.ts';
import { fitOf } from '../models/local-vol/quoted-surface.ts';
import { lineError } from '../sheets/sheet.ts';
import { dividendsOf, givenYield, marketOf } from './carry.ts';
import { describeFit } from './fit-view.ts';
import { withoutStale, withoutWild } from './outliers.ts';
import { readQuotes, type QuoteFile, type Reading } from './reading.ts';
import { readVolQuotes } from './vol-layouts.ts';
import { drop, kept, noQuotes, type VolQuote, type VolQuotes } from './vol-quotes.ts';

const TOO_FAR = 'so far from the money that its price says nothing';
const NAMED_QUOTES = 10;
const parseOptions = lenientParser(surfaceOptionsSchema);

/** By rising expiry, and each by rising strike. 12M and 1Y are one expiry. */
function smilesOf(reading: Reading, quotes: VolQuote[]): VolQuote[][] {
  const wrong = quotes.find(({ vol }) => vol < 0 || vol >= LIMITS.vol);
  if (wrong)
    throw lineError(
      wrong.line,
      `a vol must lie between 0 and 500%, and one is ${100 * wrong.vol}%. Check --unit`,
    );
  const filled = kept(reading, quotes, ({ vol }) => vol === 0 && 'no vol');
  return [...groupBy(filled, ({ expiry }) => reading.years(expiry))]
    .sort(([one], [other]) => one - other)
    .map(([, own]) => {
      const smile = own.sort((one, other) => one.strike - other.strike);
      return smile.filter(({ line, expiry, strike, vol }, k) => {
        if (k === 0 || strike !== smile[k - 1].strike) return true;
        if (vol === smile[k - 1].vol) return false;
        throw lineError(
          line,
          `${expiry} has a second vol at ${strike}. The first is on line ${smile[k - 1].line}`,
        );
      });
    });
}

/** A table that is mostly full keeps its one list of strikes. `cells` is in the shape of `vols`. */
function laidOut(
  smiles: VolQuote[][],
  { axis, isChain }: VolQuotes,
): { vols: SurfaceFields; cells: (VolQuote | undefined)[][] } {
  const times = smiles.map(([{ expiry }]) => expiry);
  if (axis === 'none') return { vols: { times, vols: smiles.map(([{ vol }]) => vol) }, cells: [] };
  const all = smiles.flat();
  const strikes = [...new Set(all.map(({ strike }) => strike))].sort((a, b) => a - b);
  const isGrid =
    !isChain && strikes.length * times.length <= Math.min(3 * all.length, LIMITS.surfaceQuotes);
  const cells = smiles.map((smile) => {
    const byStrike = new Map(smile.map((quote) => [quote.strike, quote]));
    return isGrid ? strikes.map((strike) => byStrike.get(strike)) : smile;
  });
  const each = (key: 'vol' | 'spread'): (number | null)[][] =>
    cells.map((row) => row.map((quote) => quote?.[key] ?? null));
  const vols = {
    times,
    [axis]: isGrid ? strikes : smiles.map((smile) => smile.map(({ strike }) => strike)),
    vols: each('vol'),
    ...(all.some(({ spread }) => spread !== undefined) && { spreads: each('spread') }),
  };
  return { vols, cells };
}

function surfaceOf(reading: Reading, found: VolQuotes): SurfacePreview {
  const { spot, forwards, rate, isChain } = found;
  const dividends = dividendsOf(reading, forwards);
  const build = (smiles: VolQuote[][]): ReturnType<typeof laidOut> & { market: Market } => {
    const filled = smiles.filter((smile) => smile.length > 0);
    if (filled.length === 0) throw noQuotes(reading);
    const { vols, cells } = laidOut(filled, found);
    return { vols, cells, market: marketOf(reading, spot, { vols, dividends, rate }) };
  };
  const smiles = smilesOf(reading, found.quotes);
  let built = build(isChain ? smiles.map((smile) => withoutWild(reading, smile)) : smiles);
  let view: FitView | undefined;
  if (found.axis !== 'none') {
    const first = fitOf(built.market, 0);
    for (const { row, column } of first.unused) drop(reading, built.cells[row][column]!, TOO_FAR);
    if (isChain) {
      built = build(
        built.cells.map((row, k) => {
          const misses = first.vols[k].flatMap((vol, c) => (vol === null ? [] : vol - row[c]!.vol));
          return withoutStale(
            reading,
            row.filter((_, c) => first.vols[k][c] !== null) as VolQuote[],
            misses,
          );
        }),
      );
    }
    view = describeFit(built.market, 0);
    const warning = poorFitWarning({ ...built.market, names: ['this surface'] }, 0, NAMED_QUOTES);
    if (warning) reading.warn(warning);
  }
  const payout = {
    rate: 0,
    spots: [spot],
    vols: [0],
    date: reading.date,
    dividends: [givenYield(reading) ?? 0],
  };
  return {
    spot,
    date: reading.date,
    vols: built.vols,
    dividends: (dividends ?? parseMarket(payout).dividends![0]) as DividendFields,
    fit: { rms: view?.rms ?? 0, worst: view?.worst ?? 0 },
    dropped: reading.dropped.sort((one, other) => one.line - other.line),
    warnings: reading.warnings,
    ...(view && { view }),
  };
}

export async function readSurfaceFile(
  file: QuoteFile,
  options: unknown = {},
  market: Surroundings = {},
): Promise<SurfacePreview> {
  const surface = await readQuotes(file, parseOptions(options), market, (reading) => {
    const found = readVolQuotes(reading);
    return found && surfaceOf(reading, found);
  });
  if (surface) return surface;
  throw new InputError(
    'file',
    'holds neither a grid of vols, with expiries along one side and strikes along the other, nor an option chain, with headings such as Expiry, Strike, Bid and Ask',
  );
}
