// A market's {file} fields. The market around each supplies what its file lacks.
import { byCause, type SurfacePreview, type Surroundings } from '../../src-shared/api/quotes.ts';
import { parseMarket } from '../../src-shared/experiment/experiment-schema.ts';
import { completeMarket } from '../../src-shared/experiment/market-terms.ts';
import { forwardAt } from '../../src-shared/finance/curves.ts';
import { formatAmount, formatPercent } from '../../src-shared/finance/digits.ts';
import { parseDate } from '../../src-shared/input/dates.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { parseNumber } from '../../src-shared/input/numbers.ts';
import { readCurveFile, readDividendFile } from '../quotes/curve.ts';
import { readSurfaceFile } from '../quotes/surface.ts';
import type { Fields, NamedFile } from './file-readers.ts';

/** The forwards of a market and of its quotes may differ by this share with no warning. */
const FORWARD_TOLERANCE = 0.002;

function dateOf({ market: { date } }: NamedFile): string | undefined {
  return typeof date === 'string' ? parseDate(date) : undefined;
}

function ofAsset({ market, path }: NamedFile, key: string): unknown {
  const list = market[key];
  return Array.isArray(list) ? list[path.at(-1) as number] : undefined;
}

function surroundingsOf(file: NamedFile): Surroundings {
  const dividends = ofAsset(file, 'dividends') as Fields | undefined;
  const spot = parseNumber(String(ofAsset(file, 'spots')));
  return {
    date: dateOf(file),
    spot: spot !== undefined && spot > 0 ? spot : undefined,
    rate: (ofAsset(file, 'quanto') as Fields | undefined)?.rate ?? file.market.rate,
    dividends: dividends?.file === undefined ? (dividends ?? 0) : 0,
  };
}

/** Expiries that are dates need a valuation date, and the quotes' own is the one meant. */
function adoptDate(file: NamedFile, { date }: SurfacePreview): void {
  const own = dateOf(file);
  if (own !== undefined && own !== date)
    file.warn(`The quotes are of ${date}, and the market of ${own}.`);
  if (file.market.date !== undefined) return;
  file.experiment.market = Object.assign((file.experiment.market ?? {}) as Fields, { date });
}

function compareForwards(file: NamedFile, { view, dividends }: SurfacePreview): void {
  const { date, spot, rate, dividends: own } = surroundingsOf(file);
  if (
    !view ||
    typeof dividends === 'number' ||
    !dividends.forwards ||
    spot === undefined ||
    rate === undefined
  )
    return;
  const written = { date, rate, spots: [spot], vols: [0], dividends: [own] };
  const market = completeMarket(parseMarket(written), () => undefined)!;
  const gaps = view.smiles.map(({ time, forward }) =>
    Math.abs(forwardAt(market, 0, time) / forward - 1),
  );
  const gap = Math.max(...gaps);
  if (gap <= FORWARD_TOLERANCE) return;
  const { label, forward } = view.smiles[gaps.indexOf(gap)];
  file.warn(
    `Its forward to ${label} is ${formatAmount(forward, 6)}, and the market's is ${formatPercent(gap, 2)} from that. ` +
      "To take the file's, name it in the asset's dividends too.",
  );
}

export async function readVols(file: NamedFile): Promise<unknown> {
  const found = await readSurfaceFile(file, file.options, surroundingsOf(file));
  found.warnings.forEach(file.warn);
  const causes = byCause(found.dropped).filter(([cause]) => cause !== 'in the money');
  if (causes.length > 0) {
    file.warn(
      `Quotes were dropped: ${causes.map(([cause, some]) => `${cause} (${some.length})`).join('; ')}.`,
    );
  }
  adoptDate(file, found);
  compareForwards(file, found);
  return found.vols;
}

/** A table of dividends, or the forwards of a file of vols. */
export async function readDividends(file: NamedFile): Promise<unknown> {
  const market = surroundingsOf(file);
  const vols = ofAsset(file, 'vols') as Fields | undefined;
  if (typeof vols?.file !== 'string' || vols.file !== file.written) {
    const { dividends, warnings } = await readDividendFile(file, file.options, market);
    warnings.forEach(file.warn);
    return dividends;
  }
  const { file: _, ...options } = vols;
  const found = await readSurfaceFile(file, { ...options, ...file.options }, market);
  if (typeof found.dividends === 'number') throw new InputError('file', 'gives no forwards');
  adoptDate(file, found);
  return found.dividends;
}

export async function readRate(file: NamedFile): Promise<unknown> {
  const { rate, warnings } = await readCurveFile(file, file.options, { date: dateOf(file) });
  warnings.forEach(file.warn);
  return rate;
}
